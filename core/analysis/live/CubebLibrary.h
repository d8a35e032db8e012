#pragma once

#include <cubeb/cubeb.h>

namespace sonomorph::live {

/// The functions of cubeb that we call. It pulls in over thirty other libraries, which would slow
/// every start, so it is loaded only for a microphone.
struct CubebLibrary {
    decltype(&cubeb_init) connect;
    decltype(&cubeb_destroy) disconnect;
    decltype(&cubeb_get_backend_id) backendOf;
    decltype(&cubeb_enumerate_devices) listDevices;
    decltype(&cubeb_device_collection_destroy) freeDevices;
    decltype(&cubeb_stream_init) newStream;
    decltype(&cubeb_stream_start) start;
    decltype(&cubeb_stream_stop) stop;
    decltype(&cubeb_stream_destroy) freeStream;
    decltype(&cubeb_stream_get_current_device) deviceOf;
    decltype(&cubeb_stream_device_destroy) freeDevice;
};

/// Null if it is not installed.
const CubebLibrary* cubebLibrary();

} // namespace sonomorph::live
