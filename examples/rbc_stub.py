"""A stub of an RBC on loopback, and a train that calls it: `python examples/rbc_stub.py`.

The RBC opens the session, and answers a request for a movement authority with 2,000 m. Both ends
send bare messages. TCP may cut them anywhere, so each end reads through a `RadioStream`.
"""

import socket
import threading

import etcs_codec as etcs
from etcs_codec import v2_1

ENGINE, GROUP = 70123, (71, 310)


def messages(connection):
    """The messages from the other end, until it hangs up."""
    stream = etcs.RadioStream(version="2.1")
    while chunk := connection.recv(4096):
        for result in stream.feed(chunk):
            if result.error:
                print(f"corrupt: {result.error}")
            else:
                yield result.telegram
    for result in stream.close():
        print(f"incomplete: {result.error}")


def answer(request):
    """The RBC's answer to a train's message, or None."""
    common = {"T_TRAIN": request.header.T_TRAIN, "M_ACK": 0}
    if isinstance(request.header, v2_1.SessionInitiationMessage):
        header = v2_1.SystemVersionMessage(**common, NID_LRBG="unknown", M_VERSION="2.1")
        return etcs.RadioMessage(header)
    if isinstance(request.header, v2_1.MaRequestMessage):
        header = v2_1.MovementAuthorityMessage(**common, NID_LRBG=request.packets[0].NID_LRBG)
        authority = v2_1.Level2MovementAuthority(
            Q_DIR="nominal", V_LOA=0, T_LOA=1023, sections=[], L_ENDSECTION=etcs.metres(2000)
        )
        return etcs.RadioMessage(header, [authority])
    return None


def serve(listener):
    """Answer one train."""
    connection, _ = listener.accept()
    with connection:
        for request in messages(connection):
            if reply := answer(request):
                connection.sendall(bytes(reply))


def call(address):
    """Open a session and ask for an authority, a byte at a time."""
    position = v2_1.PositionReport(
        NID_LRBG=GROUP,
        D_LRBG=etcs.metres(50),
        Q_DIRLRBG="nominal",
        Q_DLRBG="nominal",
        L_DOUBTOVER=etcs.metres(5),
        L_DOUBTUNDER=etcs.metres(5),
        Q_LENGTH=0,
        V_TRAIN=0,
        Q_DIRTRAIN="nominal",
        M_MODE="stand by",
        M_LEVEL="level 2",
    )
    with socket.create_connection(address, timeout=30) as connection:
        replies = messages(connection)

        def send(kind, time, *packets, **values):
            header = kind(T_TRAIN=time, NID_ENGINE=ENGINE, **values)
            for byte in bytes(etcs.RadioMessage(header, packets)):
                connection.sendall(bytes([byte]))

        send(v2_1.SessionInitiationMessage, 100)
        print(f"The RBC speaks version {next(replies).version}")
        send(v2_1.SessionEstablishedMessage, 200, v2_1.SupportedVersions(versions=["2.1"]))
        send(v2_1.MaRequestMessage, 300, position, Q_MARQSTREASON=1)
        length = next(replies).packet(15).field("L_ENDSECTION")
        print(f"The authority is {length.value} {length.unit} long")


if __name__ == "__main__":
    with socket.create_server(("127.0.0.1", 0)) as listener:
        rbc = threading.Thread(target=serve, args=[listener], daemon=True)
        rbc.start()
        call(listener.getsockname())
        rbc.join()
