from postscen.cli.main import main

main()
