' Hands each JELS function to the script jels_bridge.py. With VBA support, a range arrives as an object.
Option VBASupport 1
Option Explicit

Private Const NO_PYTHON = "LibreOffice could not start its own Python. If it was started from a terminal with a virtual environment active, start it from the desktop. Otherwise run ""jels doctor""."

Global jelsBridge As Object

Private Function JelsCall(functionName, given)
    Dim i As Long
    Dim answer
    ' Calc shows CVErr as text, but an array of three dimensions as a real #VALUE!.
    Dim notAValue(0, 0, 0)

    On Error GoTo Failed
    If jelsBridge Is Nothing Then
        Set jelsBridge = GetDefaultContext().getValueByName( _
            "/singletons/com.sun.star.script.provider.theMasterScriptProviderFactory" _
            ).createScriptProvider("").getScript( _
            "vnd.sun.star.script:jels_bridge.py$call_function?language=Python&location=user")
    End If
    answer = jelsBridge.invoke(Array(functionName, given), Array(), Array())
    JelsCall = JelsTable(answer)
    Exit Function
Failed:
    If functionName = "JELS_CHECK" Then JelsCall = JelsTable(Array(Array(NO_PYTHON))) Else JelsCall = notAValue
End Function

' Basic takes any variable that is once followed by a dot for an object, so the range has its own.
Private Sub JelsPut(given, position, Optional argument)
    Dim area As Object

    If IsMissing(argument) Then Exit Sub
    If IsObject(argument) Then
        Set area = argument
        given(position) = area.CellRange
    Else
        given(position) = argument
    End If
End Sub

' Calc takes a table with two dimensions, not an array of rows.
Private Function JelsTable(lines)
    Dim r As Long
    Dim c As Long
    Dim lastColumn As Long
    Dim cellsOfLine

    lastColumn = UBound(lines(0))
    Dim table(UBound(lines), lastColumn)
    For r = 0 To UBound(lines)
        cellsOfLine = lines(r)
        For c = 0 To lastColumn
            table(r, c) = cellsOfLine(c)
        Next c
    Next r
    JelsTable = table
End Function
