"""Network captures: pcap and pcapng files, TCP and UDP, and the frames around radio messages."""
