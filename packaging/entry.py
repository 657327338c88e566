from yure_app.cli import main

main()
