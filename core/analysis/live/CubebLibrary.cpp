#include "core/analysis/live/CubebLibrary.h"

#include "core/base/system/SharedLibrary.h"

#include <optional>

namespace sonomorph::live {
namespace {

// NOLINTNEXTLINE(modernize-avoid-variadic-functions): ALSA asks for this type
void ignoreAlsaError(const char* /*file*/, int /*line*/, const char* /*function*/, int /*error*/,
                     const char* /*format*/, ...) {}

/// If no server answers, cubeb goes on to try JACK and ALSA, if it was built with them. Both would
/// print many misleading error lines.
void silenceFallbacks(const system::SharedLibrary& find) {
    using JackHandler = void(const char*);
    if (void (*setHandler)(JackHandler*) = nullptr; find(setHandler, "jack_set_error_function")) {
        setHandler([](const char* /*message*/) {});
    }
    using AlsaHandler = decltype(ignoreAlsaError);
    if (int (*setHandler)(AlsaHandler*) = nullptr; find(setHandler, "snd_lib_error_set_handler")) {
        setHandler(ignoreAlsaError);
    }
}

std::optional<CubebLibrary> loadCubeb() {
    const system::SharedLibrary find("libcubeb.so.0");
    CubebLibrary library{};
    const bool isWhole =
        find(library.connect, "cubeb_init") && find(library.disconnect, "cubeb_destroy") &&
        find(library.backendOf, "cubeb_get_backend_id") &&
        find(library.listDevices, "cubeb_enumerate_devices") &&
        find(library.freeDevices, "cubeb_device_collection_destroy") &&
        find(library.newStream, "cubeb_stream_init") && find(library.start, "cubeb_stream_start") &&
        find(library.stop, "cubeb_stream_stop") &&
        find(library.freeStream, "cubeb_stream_destroy") &&
        find(library.deviceOf, "cubeb_stream_get_current_device") &&
        find(library.freeDevice, "cubeb_stream_device_destroy");
    silenceFallbacks(find);
    return isWhole ? std::optional(library) : std::nullopt;
}

} // namespace

const CubebLibrary* cubebLibrary() {
    static const std::optional<CubebLibrary> library = loadCubeb();
    return library ? &*library : nullptr;
}

} // namespace sonomorph::live
