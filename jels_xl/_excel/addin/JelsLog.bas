Option Explicit
Option Private Module

Public Sub WriteLog(ByVal details As String)
    Dim fileNumber As Integer

    If Len(details) = 0 Then Exit Sub
    On Error Resume Next
    MkDir LogFolder()
    fileNumber = FreeFile
    Open LogFolder() & "\excel.log" For Append As #fileNumber
    Print #fileNumber, Format$(Now, "yyyy-mm-dd hh:nn:ss") & " " & details
    Close #fileNumber
End Sub
