"""Network captures (pcap and pcapng, TCP and UDP), and a live connection's stream."""
