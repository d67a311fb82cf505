' Turns a cell function's arguments into plain values, and Python's answer into cell values.
Option Explicit
Option Private Module

Private Const COM_ERROR_BASE As Long = -2146828288
Private Const WORTH_TRIMMING As Long = 500
Private Const FIRST_DAY As Double = -657434
Private Const DAY_AFTER_9999 As Double = 2958466

Public Function CallFunction(ByVal functionName As String, ByVal given As Variant) As Variant
    Dim arguments() As Variant
    Dim corners As String
    Dim i As Long

    On Error GoTo Failed
    ReDim arguments(0 To UBound(given) + 1)
    For i = 0 To UBound(given)
        If IsObject(given(i)) Then
            arguments(i) = PlainValues(given(i))
            corners = corners & given(i).Worksheet.Name & "!" & given(i).Cells(1, 1).Address
        Else
            arguments(i) = given(i)
        End If
        corners = corners & "/"
    Next i
    arguments(UBound(arguments)) = corners
    CallFunction = WithErrors(CallPython(functionName, arguments, False))
    Exit Function
Failed:
    If Err.Number = PYTHON_NOT_STARTED And functionName = "JELS_CHECK" Then
        CallFunction = NOT_STARTED_ADVICE
    Else
        CallFunction = CVErr(xlErrValue)
    End If
    WriteLog Err.Description
End Function

' Value shows which cells are dates, but spoils some numbers. Those are taken from Value2.
Private Function PlainValues(ByVal area As Range) As Variant
    Dim values As Variant
    Dim exactValues As Variant
    Dim r As Long
    Dim c As Long

    If area.Areas.Count > 1 Then
        PlainValues = CVErr(xlErrRef)
        Exit Function
    End If
    Set area = area.Resize(FilledExtent(area, True), FilledExtent(area, False))
    values = ValuesWithDates(area)
    If Not IsArray(values) Then
        If IsSpoiled(values) Then values = area.Value2
    Else
        For c = 1 To UBound(values, 2)
            For r = 1 To UBound(values, 1)
                If IsSpoiled(values(r, c)) Then
                    If IsEmpty(exactValues) Then exactValues = area.Value2
                    values(r, c) = exactValues(r, c)
                End If
            Next r
        Next c
    End If
    PlainValues = values
End Function

' Value can overflow on a large number in a date format. Then each cell is asked by itself.
Private Function ValuesWithDates(ByVal area As Range) As Variant
    Dim values As Variant
    Dim r As Long
    Dim c As Long

    On Error Resume Next
    values = area.Value
    If Err.Number <> 0 Then
        values = area.Value2
        If IsArray(values) Then
            For c = 1 To UBound(values, 2)
                For r = 1 To UBound(values, 1)
                    If VarType(values(r, c)) = vbDouble Then values(r, c) = area.Cells(r, c).Value
                Next r
            Next c
        End If
    End If
    Err.Clear
    ValuesWithDates = values
End Function

' Currency is cut to four decimals, and one date that the calendar lacks would fail the whole call.
Private Function IsSpoiled(ByVal value As Variant) As Boolean
    If VarType(value) = vbDate Then
        IsSpoiled = CDbl(value) < FIRST_DAY Or CDbl(value) >= DAY_AFTER_9999
    Else
        IsSpoiled = VarType(value) = vbCurrency
    End If
End Function

' The rows or columns up to the last filled one, by halving. UsedRange would count formatted
' cells, and Find would miss filtered rows.
Private Function FilledExtent(ByVal area As Range, ByVal downwards As Boolean) As Long
    Dim low As Long
    Dim high As Long
    Dim middle As Long
    Dim rest As Range

    high = IIf(downwards, area.Rows.Count, area.Columns.Count)
    low = IIf(high > WORTH_TRIMMING, 1, high)
    Do While low < high
        middle = (low + high) \ 2
        If downwards Then
            Set rest = area.Resize(high - middle).Offset(middle, 0)
        Else
            Set rest = area.Resize(area.Rows.Count, high - middle).Offset(0, middle)
        End If
        If Application.WorksheetFunction.CountA(rest) > 0 Then low = middle + 1 Else high = middle
    Loop
    FilledExtent = high
End Function

' xlwings hands back one value, a flat row, or a table.
Private Function WithErrors(ByVal answer As Variant) As Variant
    Dim r As Long
    Dim c As Long

    If Not IsArray(answer) Then
        answer = AsCell(answer)
    ElseIf IsTable(answer) Then
        For c = LBound(answer, 2) To UBound(answer, 2)
            For r = LBound(answer, 1) To UBound(answer, 1)
                answer(r, c) = AsCell(answer(r, c))
            Next r
        Next c
    Else
        For c = LBound(answer) To UBound(answer)
            answer(c) = AsCell(answer(c))
        Next c
    End If
    WithErrors = answer
End Function

Private Function IsTable(ByRef answer As Variant) As Boolean
    On Error Resume Next
    IsTable = UBound(answer, 2) >= LBound(answer, 2)
    Err.Clear
End Function

' Numbers come as Double, so a Long can only be an error's code.
Private Function AsCell(ByVal answer As Variant) As Variant
    If VarType(answer) = vbLong Then AsCell = CVErr(answer - COM_ERROR_BASE) Else AsCell = answer
End Function
