"""Run by a Python that has `uno`: lets the tests reach a running LibreOffice, as the bridge does."""

import json
import runpy
import sys
import time

import uno

pipe, bridge = sys.argv[1:]
local = uno.getComponentContext()
resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
for tries_left in reversed(range(600)):
    try:
        context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        break
    except Exception:
        if not tries_left:
            raise
        time.sleep(0.1)
office = runpy.run_path(bridge)["Office"](context)
for line in sys.stdin:
    print(json.dumps(office.answer(json.loads(line))), flush=True)
