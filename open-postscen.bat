@echo off
rem Opens the dashboard on a double click. It never changes folder, as cmd cannot enter a share.
setlocal
set "FOUND="
for %%v in (3.14 3.13 3.12 3.11) do call :try py -%%v
call :try python
call :try py
if not defined FOUND goto missing
%FOUND% "%~dp0run.py" %*
set "STATUS=%errorlevel%"
rem The window stays open, so that the error can be read.
if not "%STATUS%"=="0" pause
exit /b %STATUS%

:missing
echo postscen needs Python 3.11 to 3.14. Install one from python.org, then start this again.
pause
exit /b 1

:try
if defined FOUND exit /b
%* -c "import venv" >nul 2>nul
if "%errorlevel%"=="0" set "FOUND=%*"
exit /b
