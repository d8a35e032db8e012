#include "core/analysis/live/SoundSystem.h"

#include "core/signal/dsp/AnalysisRate.h"

#include <algorithm>
#include <array>
#include <cassert>

namespace sonomorph::live {
namespace {

bool isPulseServer(std::string_view backend) {
    return backend.starts_with("pulse");
}

/// Other backends offer one unnamed input, which may be any device or may not even exist.
bool namesItsDevices(std::string_view backend) {
    return isPulseServer(backend) || backend == "wasapi" || backend.starts_with("audiounit");
}

/// Later versions of cubeb append fields under the same library name. Zero is their default.
struct PaddedStreamFormat {
    cubeb_stream_params known;
    std::array<std::uint32_t, 16> later;
};

} // namespace

Result<std::unique_ptr<SoundSystem>> SoundSystem::connect() {
    const CubebLibrary* const library = cubebLibrary();
    if (library == nullptr) {
        return Failure{"there is no microphone without libcubeb; install it"};
    }
    std::unique_ptr<SoundSystem> sound;
    if (cubeb* context = nullptr; library->connect(&context, "Sonomorph", nullptr) == CUBEB_OK) {
        sound = std::make_unique<SoundSystem>(*library, context);
    }
    if (!sound || !namesItsDevices(sound->backend_)) {
        return Failure{"there is no microphone, as no sound server answers; start the system's, "
                       "such as PipeWire or PulseAudio"};
    }
    if (!sound->listInputs()) {
        return Failure{"the sound server does not list its inputs; restart it"};
    }
    return sound;
}

SoundSystem::SoundSystem(const CubebLibrary& library, cubeb* context)
    : cubeb_(library), context_(context), backend_(library.backendOf(context)) {}

SoundSystem::~SoundSystem() {
    if (stream_ != nullptr) {
        cubeb_.stop(stream_);
        cubeb_.freeStream(stream_);
    }
    if (devices_.device != nullptr) {
        cubeb_.freeDevices(context_, &devices_);
    }
    cubeb_.disconnect(context_);
}

bool SoundSystem::listInputs() {
    if (cubeb_.listDevices(context_, CUBEB_DEVICE_TYPE_INPUT, &devices_) != CUBEB_OK) {
        return false;
    }
    for (const cubeb_device_info& device : std::span(devices_.device, devices_.count)) {
        if (device.device_id == nullptr || device.state == CUBEB_DEVICE_STATE_DISABLED) {
            continue;
        }
        const std::string name = device.device_id;
        inputs_.push_back(
            {.name = name,
             .description = device.friendly_name != nullptr ? device.friendly_name : name,
             // cubeb has no flag for it, but PulseAudio and PipeWire use this suffix.
             .isMonitor = name.ends_with(".monitor"),
             .isDefault = (device.preferred & CUBEB_DEVICE_PREF_MULTIMEDIA) != 0,
             .isUnplugged = device.state == CUBEB_DEVICE_STATE_UNPLUGGED});
    }
    return true;
}

/// cubeb cannot forbid these servers to move a stream, as they do when its device goes.
bool SoundSystem::hasMoved(cubeb_stream* stream) const {
    cubeb_device* device = nullptr;
    if (!isPulseServer(backend_) || cubeb_.deviceOf(stream, &device) != CUBEB_OK) {
        return false;
    }
    const bool isOther = device->input_name == nullptr || device->input_name != recorded_;
    cubeb_.freeDevice(stream, device);
    return isOther;
}

bool SoundSystem::record(const std::string& name, std::size_t blockSamples, Listener listener) {
    const std::span devices(devices_.device, devices_.count);
    const auto device = std::ranges::find_if(devices, [&](const cubeb_device_info& each) {
        return each.device_id != nullptr && each.device_id == name;
    });
    assert(device != devices.end() && stream_ == nullptr);
    recorded_ = name;
    listener_ = std::move(listener);

    const auto onData = [](cubeb_stream* stream, void* self, const void* input, void* /*output*/,
                           long frames) {
        const SoundSystem& sound = *static_cast<SoundSystem*>(self);
        if (sound.hasMoved(stream)) {
            sound.listener_.onInterruption(Interruption::Moved);
        } else if (input != nullptr) {
            sound.listener_.onSamples(
                {static_cast<const float*>(input), static_cast<std::size_t>(frames)});
        }
        return frames;
    };
    const auto onState = [](cubeb_stream* /*stream*/, void* self, cubeb_state state) {
        if (state == CUBEB_STATE_ERROR) {
            static_cast<SoundSystem*>(self)->listener_.onInterruption(Interruption::Broken);
        }
    };
    PaddedStreamFormat format{.known = {.format = CUBEB_SAMPLE_FLOAT32NE,
                                        .rate = dsp::analysisRateHz,
                                        .channels = 1,
                                        .layout = CUBEB_LAYOUT_MONO,
                                        .prefs = CUBEB_STREAM_PREF_DISABLE_DEVICE_SWITCHING}};
    // cubeb takes the size of the whole buffer, and has a server send it in quarters.
    const auto bufferSamples = static_cast<std::uint32_t>(
        std::clamp<std::size_t>(4 * blockSamples, 4, dsp::analysisRateHz));
    return cubeb_.newStream(context_, &stream_, "Microphone", device->devid, &format.known, nullptr,
                            nullptr, bufferSamples, onData, onState, this) == CUBEB_OK &&
           cubeb_.start(stream_) == CUBEB_OK;
}

} // namespace sonomorph::live
