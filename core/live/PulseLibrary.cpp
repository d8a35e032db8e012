#include "core/live/PulseLibrary.h"

#include "core/system/SharedLibrary.h"

#include <optional>

namespace sonomorph::live {
namespace {

std::optional<PulseLibrary> loadPulse() {
    const system::SharedLibrary find("libpulse.so.0");
    PulseLibrary library{};
    const bool isWhole =
        find(library.newLoop, "pa_mainloop_new") && find(library.freeLoop, "pa_mainloop_free") &&
        find(library.apiOf, "pa_mainloop_get_api") &&
        find(library.prepare, "pa_mainloop_prepare") && find(library.poll, "pa_mainloop_poll") &&
        find(library.dispatch, "pa_mainloop_dispatch") &&
        find(library.newContext, "pa_context_new") && find(library.connect, "pa_context_connect") &&
        find(library.disconnect, "pa_context_disconnect") &&
        find(library.releaseContext, "pa_context_unref") &&
        find(library.contextState, "pa_context_get_state") &&
        find(library.lastError, "pa_context_errno") && find(library.errorText, "pa_strerror") &&
        find(library.listSources, "pa_context_get_source_info_list") &&
        find(library.describeServer, "pa_context_get_server_info") &&
        find(library.releaseOperation, "pa_operation_unref") &&
        find(library.newStream, "pa_stream_new") &&
        find(library.record, "pa_stream_connect_record") &&
        find(library.releaseStream, "pa_stream_unref") &&
        find(library.streamState, "pa_stream_get_state") && find(library.peek, "pa_stream_peek") &&
        find(library.drop, "pa_stream_drop");
    return isWhole ? std::optional(library) : std::nullopt;
}

} // namespace

const PulseLibrary* pulseLibrary() {
    static const std::optional<PulseLibrary> library = loadPulse();
    return library ? &*library : nullptr;
}

} // namespace sonomorph::live
