' Starts and calls the one Python process. Nothing here comes from an open workbook:
' the folder and the command are fixed when the add-in is built (see JelsSettings).
Option Explicit
Option Private Module

#If Win64 Then
    Private Const DLL_NAME As String = "xlwings64-{{XLWINGS}}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-{{XLWINGS}}.dll" (ByRef server As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#Else
    Private Const DLL_NAME As String = "xlwings32-{{XLWINGS}}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-{{XLWINGS}}.dll" (ByRef server As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr
Private Declare PtrSafe Function SetCurrentDirectoryW Lib "kernel32" (ByVal folder As LongPtr) As Long

Public Const PYTHON_NOT_STARTED As Long = vbObjectError + 513
Private Const MODE_STOP As Long = -1
Private Const MODE_IF_RUNNING As Long = 0
Private Const MODE_START As Long = 1
Private Const SECONDS_BETWEEN_TRIES As Long = 30

Private dllLoaded As Boolean
Private lastFailure As Date

' A call that finds Python dead is made once more, on a new process.
Public Function CallPython(ByVal functionName As String, ByVal arguments As Variant, ByVal withExcel As Boolean) As Variant
    Dim failure As Long
    Dim reason As String

    On Error Resume Next
    CallPython = CallOnce(functionName, arguments, withExcel)
    failure = Err.Number
    reason = Err.Description
    On Error GoTo 0
    If failure = 0 Then Exit Function
    If Not IsDisconnection(failure) Then Err.Raise failure, "JELS", reason
    StopPython
    CallPython = CallOnce(functionName, arguments, withExcel)
End Function

Public Sub StopPython()
    Dim unused As Variant
    If dllLoaded Then XLPyDLLActivateAuto unused, PythonCommand(), MODE_STOP
End Sub

Public Sub AllowNewStart()
    lastFailure = 0
End Sub

Private Function CallOnce(ByVal functionName As String, ByVal arguments As Variant, ByVal withExcel As Boolean) As Variant
    Dim server As Object
    Set server = RunningServer()
    If withExcel Then
        ' The add-in goes as the caller. xlwings would look in a user's workbook for code to run.
        CallOnce = server.CallUDF(PYTHON_MODULE, functionName, arguments, ThisWorkbook)
    Else
        CallOnce = server.CallUDF(PYTHON_MODULE, functionName, arguments)
    End If
End Function

Private Function IsDisconnection(ByVal failure As Long) As Boolean
    Select Case failure
        Case 462, -2147023174, -2147023170, -2147417848
            IsDisconnection = True
    End Select
End Function

Private Function RunningServer() As Object
    Dim server As Variant

    If Not dllLoaded Then dllLoaded = LoadDll(PythonFolder())
    If Not dllLoaded Then dllLoaded = LoadDll(EnvironmentFolder())
    If Not dllLoaded Then Err.Raise PYTHON_NOT_STARTED, "JELS", DLL_NAME & " is not in " & EnvironmentFolder()
    XLPyDLLActivateAuto server, PythonCommand(), MODE_IF_RUNNING
    If IsObject(server) Then Set RunningServer = server
    If RunningServer Is Nothing Then Set RunningServer = StartedServer()
End Function

Private Function LoadDll(ByVal folder As String) As Boolean
    Dim fileName As String
    fileName = folder & "\" & DLL_NAME
    LoadDll = LoadLibraryW(StrPtr(fileName)) <> 0
End Function

Private Function StartedServer() As Object
    Dim server As Variant
    Dim folder As String
    Dim previousFolder As String
    Dim outcome As Long

    ' Without the pause, every formula on a sheet would wait for a failed start of its own.
    If (Now - lastFailure) * 86400 < SECONDS_BETWEEN_TRIES Then Err.Raise PYTHON_NOT_STARTED, "JELS", ""
    lastFailure = Now
    ' Python starts in its own folder, never in a workbook's.
    folder = PythonFolder()
    previousFolder = CurDir()
    If SetCurrentDirectoryW(StrPtr(folder)) = 0 Then Err.Raise PYTHON_NOT_STARTED, "JELS", folder & " is missing"
    outcome = XLPyDLLActivateAuto(server, PythonCommand(), MODE_START)
    SetCurrentDirectoryW StrPtr(previousFolder)
    If outcome <> 0 Then Err.Raise PYTHON_NOT_STARTED, "JELS", CStr(server)
    lastFailure = 0
    Set StartedServer = server
End Function
