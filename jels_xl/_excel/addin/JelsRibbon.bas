' The ribbon's buttons. Python does the work, and answers with what to tell the user, if anything.
Option Explicit

Public Sub JelsOnButton(control As IRibbonControl)
    Tell JelsRun(control.Tag, "")
End Sub

Public Sub JelsOnPickLane(control As IRibbonControl)
    Dim lane As String
    lane = InputBox("Which lane should the detail sheets show? Type its name or number.", "JELS")
    If Len(lane) > 0 Then Tell JelsRun(control.Tag, lane)
End Sub

Public Function JelsRun(ByVal action As String, ByVal argument As String) As String
    AllowNewStart
    JelsRun = RunOn(ActiveWorkbook, action, argument)
End Function

Private Sub Tell(ByVal message As String)
    If Len(message) > 0 Then MsgBox message, vbInformation, "JELS"
End Sub
