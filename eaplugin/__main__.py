from eaplugin.cli.main import main

main()
