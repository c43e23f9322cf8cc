import importlib

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.forward_msg_queue import ForwardMsgQueue


def test_a_run_that_starts_keeps_the_reply_to_a_chosen_file():
    """It rests on a private name of Streamlit's, so this fails if a release changes that."""
    importlib.import_module("postscen.ui.widgets.file_field")
    queue, reply = ForwardMsgQueue(), ForwardMsg()
    reply.file_urls_response.response_id = "1"
    queue.enqueue(reply)
    queue.clear(retain_lifecycle_msgs=True)
    assert queue.flush() == [reply]
