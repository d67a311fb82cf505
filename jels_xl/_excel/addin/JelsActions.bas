' Runs one of Python's actions on a workbook, and leaves Excel's settings as they were.
Option Explicit
Option Private Module

Public Function RunOn(ByVal book As Workbook, ByVal action As String, ByVal argument As String) As String
    Dim bookName As String
    Dim calculationMode As Long
    Dim wasUpdating As Boolean
    Dim hadEvents As Boolean
    Dim hadAlerts As Boolean
    Dim cancelKey As Long
    Dim details As String

    ' Esc, then End, would skip the restoring below, and it could not stop Python anyway.
    cancelKey = Application.EnableCancelKey
    Application.EnableCancelKey = xlDisabled
    hadAlerts = Application.DisplayAlerts
    wasUpdating = Application.ScreenUpdating
    hadEvents = Application.EnableEvents
    On Error GoTo Failed
    Application.StatusBar = "JELS: starting..."
    ' With no workbook open, Excel has no calculation mode to read.
    If Not book Is Nothing Then
        bookName = book.Name
        calculationMode = Application.Calculation
        Application.Calculation = xlCalculationManual
    End If
    Application.ScreenUpdating = False
    Application.EnableEvents = False
    ' A long run would raise the box about waiting for an OLE action.
    Application.DisplayAlerts = False
    RunOn = CallPython("run_action", Array(action, bookName, argument), True)
Restore:
    On Error Resume Next
    If calculationMode <> 0 Then Application.Calculation = calculationMode
    Application.EnableEvents = hadEvents
    Application.ScreenUpdating = wasUpdating
    Application.StatusBar = False
    Application.DisplayAlerts = hadAlerts
    WriteLog details
    Application.EnableCancelKey = cancelKey
    Exit Function
Failed:
    details = action & ": " & Err.Description
    If Err.Number = PYTHON_NOT_STARTED Then
        RunOn = NOT_STARTED_ADVICE
    Else
        RunOn = "JELS could not finish. Try again; if it fails again, run ""jels doctor"" in a terminal."
    End If
    Resume Restore
End Function

' Python is started only for a workbook that shows signs of our formulas.
Public Sub RebindIfNeeded(ByVal book As Workbook)
    On Error GoTo Failed
    If book.IsAddin Then Exit Sub
    If LinksToAnotherCopy(book) Or IsTemplate(book) Then TellIfUnrepaired RunOn(book, "repair", "")
    Exit Sub
Failed:
    WriteLog "rebind: " & Err.Description
End Sub

Private Sub TellIfUnrepaired(ByVal message As String)
    If message = "No JELS formula needs repair." Then Exit Sub
    If message Like "Repaired * formula." Or message Like "Repaired * formulas." Then Exit Sub
    WriteLog "rebind: " & message
    ' Nobody could close a box in an Excel that a program drives unseen.
    If Application.Visible Then MsgBox message, vbInformation, "JELS"
End Sub

Private Function LinksToAnotherCopy(ByVal book As Workbook) As Boolean
    Dim links As Variant
    Dim link As Variant

    links = book.LinkSources(xlExcelLinks)
    If IsEmpty(links) Then Exit Function
    For Each link In links
        If LCase$(link) Like "*jels*.xlam" And LCase$(link) <> LCase$(ThisWorkbook.FullName) Then
            LinksToAnotherCopy = True
        End If
    Next link
End Function

Private Function IsTemplate(ByVal book As Workbook) As Boolean
    Dim sheet As Worksheet

    For Each sheet In book.Worksheets
        If sheet.Name = "Formulas" Then IsTemplate = sheet.Range("A2").Formula Like "Written by JELS.*"
    Next sheet
End Function
