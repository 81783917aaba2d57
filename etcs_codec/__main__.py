from etcs_codec.cli import main

main()
