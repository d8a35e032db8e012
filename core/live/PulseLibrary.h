#pragma once

#include <pulse/pulseaudio.h>

namespace sonomorph::live {

/// The functions of libpulse that we call. It pulls in some twenty other libraries, which would
/// slow every start, so it is loaded only for a microphone.
struct PulseLibrary {
    decltype(&pa_mainloop_new) newLoop;
    decltype(&pa_mainloop_free) freeLoop;
    decltype(&pa_mainloop_get_api) apiOf;
    decltype(&pa_mainloop_prepare) prepare;
    decltype(&pa_mainloop_poll) poll;
    decltype(&pa_mainloop_dispatch) dispatch;
    decltype(&pa_context_new) newContext;
    decltype(&pa_context_connect) connect;
    decltype(&pa_context_disconnect) disconnect;
    decltype(&pa_context_unref) releaseContext;
    decltype(&pa_context_get_state) contextState;
    decltype(&pa_context_errno) lastError;
    decltype(&pa_strerror) errorText;
    decltype(&pa_context_get_source_info_list) listSources;
    decltype(&pa_context_get_server_info) describeServer;
    decltype(&pa_operation_unref) releaseOperation;
    decltype(&pa_stream_new) newStream;
    decltype(&pa_stream_connect_record) record;
    decltype(&pa_stream_unref) releaseStream;
    decltype(&pa_stream_get_state) streamState;
    decltype(&pa_stream_peek) peek;
    decltype(&pa_stream_drop) drop;
};

/// Null if it is not installed.
const PulseLibrary* pulseLibrary();

} // namespace sonomorph::live
