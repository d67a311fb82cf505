Option Explicit

Private WithEvents excelEvents As Application
Private awaitingActivation As Workbook

Private Sub Workbook_Open()
    Dim book As Workbook

    Set excelEvents = Application
    RegisterHelp
    For Each book In Application.Workbooks
        RebindIfNeeded book
    Next book
End Sub

Private Sub Workbook_BeforeClose(Cancel As Boolean)
    StopPython
End Sub

' Excel refuses many calls while a workbook is leaving Protected View, and activates it afterwards.
Private Sub excelEvents_WorkbookOpen(ByVal Wb As Workbook)
    If Application.ProtectedViewWindows.Count > 0 Then
        Set awaitingActivation = Wb
    Else
        RebindIfNeeded Wb
    End If
End Sub

Private Sub excelEvents_WorkbookActivate(ByVal Wb As Workbook)
    If Not Wb Is awaitingActivation Then Exit Sub
    Set awaitingActivation = Nothing
    RebindIfNeeded Wb
End Sub

' Excel refuses MacroOptions for a hidden workbook, so this one stops being an add-in for a moment.
Private Sub RegisterHelp()
    Dim wasUpdating As Boolean

    On Error Resume Next
    wasUpdating = Application.ScreenUpdating
    Application.ScreenUpdating = False
    ThisWorkbook.IsAddin = False
    DescribeFunctions
    If Err.Number <> 0 Then WriteLog "function help: " & Err.Description
    ThisWorkbook.IsAddin = True
    ThisWorkbook.Saved = True
    Application.ScreenUpdating = wasUpdating
End Sub
