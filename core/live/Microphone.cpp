#include "core/live/Microphone.h"

#include "core/dsp/AnalysisRate.h"
#include "core/live/PulseLibrary.h"

#include <algorithm>
#include <chrono>
#include <cstring>
#include <functional>
#include <optional>

namespace sonomorph::live {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds serverPatience{4};
constexpr int longestTurnUs = 100'000;

/// A connection to the sound server, which does its work inside the calls that wait for it.
class Connection {
public:
    static Result<std::unique_ptr<Connection>> open() {
        if (pulseLibrary() == nullptr) {
            return Failure{
                "there is no microphone without libpulse; install PulseAudio or PipeWire"};
        }
        auto connection = std::make_unique<Connection>(*pulseLibrary());
        const PulseLibrary& pulse = connection->pulse;
        pa_context* context = connection->context();
        if (pulse.connect(context, nullptr, PA_CONTEXT_NOAUTOSPAWN, nullptr) < 0 ||
            !connection->waitFor([&] { return pulse.contextState(context) == PA_CONTEXT_READY; })) {
            return Failure{"there is no microphone, as no sound server answers (" +
                           connection->lastError() + "); start PulseAudio or PipeWire"};
        }
        return connection;
    }

    explicit Connection(const PulseLibrary& library)
        : pulse(library), loop_(pulse.newLoop(), pulse.freeLoop),
          context_(loop_ ? pulse.newContext(pulse.apiOf(loop_.get()), "Sonomorph") : nullptr,
                   pulse.releaseContext) {
        if (!context_) {
            throw std::runtime_error("cannot set up a connection to the sound server");
        }
    }
    ~Connection() { pulse.disconnect(context()); }
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;

    pa_context* context() const { return context_.get(); }
    bool isAlive() const { return PA_CONTEXT_IS_GOOD(pulse.contextState(context())) != 0; }

    std::string lastError() const {
        const int code = pulse.lastError(context());
        return pulse.errorText(code == PA_OK ? PA_ERR_TIMEOUT : code);
    }

    /// Waits briefly for the server, and takes in what it sends.
    void turn() {
        if (pulse.prepare(loop_.get(), longestTurnUs) >= 0 && pulse.poll(loop_.get()) >= 0) {
            pulse.dispatch(loop_.get());
        }
    }

    bool waitFor(const std::function<bool()>& isDone) {
        const Clock::time_point deadline = Clock::now() + serverPatience;
        while (!isDone() && isAlive() && Clock::now() < deadline) {
            turn();
        }
        return isDone();
    }

    Result<std::vector<InputDevice>> devices() {
        const auto onSource = [](pa_context*, const pa_source_info* source, int end, void* data) {
            auto& connection = *static_cast<Connection*>(data);
            connection.isListed_ = end != 0;
            if (end == 0) {
                connection.devices_.push_back(
                    {source->name,
                     source->description != nullptr ? source->description : source->name,
                     source->monitor_of_sink != PA_INVALID_INDEX,
                     source->name == connection.defaultSource_,
                     source->active_port != nullptr &&
                         source->active_port->available == PA_PORT_AVAILABLE_NO});
            }
        };
        const auto onServer = [](pa_context*, const pa_server_info* server, void* data) {
            if (server != nullptr && server->default_source_name != nullptr) {
                static_cast<Connection*>(data)->defaultSource_ = server->default_source_name;
            }
        };
        // The server answers in order, so the default is known before the first source.
        if (pa_operation* asking = pulse.describeServer(context(), onServer, this)) {
            pulse.releaseOperation(asking);
        }
        if (pa_operation* listing = pulse.listSources(context(), onSource, this)) {
            pulse.releaseOperation(listing);
        }
        if (!waitFor([this] { return isListed_; })) {
            return Failure{"the sound server does not list its inputs (" + lastError() +
                           "); restart it"};
        }
        return devices_;
    }

    const PulseLibrary& pulse;

private:
    std::unique_ptr<pa_mainloop, void (*)(pa_mainloop*)> loop_;
    std::unique_ptr<pa_context, void (*)(pa_context*)> context_;
    std::vector<InputDevice> devices_;
    std::string defaultSource_;
    bool isListed_ = false;
};

class Microphone final : public LiveInput {
public:
    explicit Microphone(std::unique_ptr<Connection> connection)
        : connection_(std::move(connection)), pulse_(connection_->pulse),
          stream_(pulse_.newStream(connection_->context(), "Microphone", &format, nullptr),
                  pulse_.releaseStream) {
        samples_.reserve(dsp::analysisRateHz);
    }

    std::optional<Failure> start(const std::string& name, std::size_t blockSamples) {
        constexpr std::uint32_t any = UINT32_MAX;
        const pa_buffer_attr buffer{any, any, any, any,
                                    static_cast<std::uint32_t>(blockSamples * sizeof(float))};
        const auto flags =
            static_cast<pa_stream_flags_t>(PA_STREAM_ADJUST_LATENCY | PA_STREAM_DONT_MOVE);
        if (!stream_ || pulse_.record(stream_.get(), name.c_str(), &buffer, flags) < 0 ||
            !connection_->waitFor([this] { return state() != PA_STREAM_CREATING; }) ||
            state() != PA_STREAM_READY) {
            return Failure{"the microphone does not open (" + connection_->lastError() +
                           "); choose another"};
        }
        lastHeard_ = Clock::now();
        return std::nullopt;
    }

    Result<std::span<const float>> read() override {
        if (!takeBlock()) {
            connection_->turn();
            takeBlock();
        }
        if (!samples_.empty()) {
            lastHeard_ = Clock::now();
        } else if (!connection_->isAlive()) {
            return Failure{"the microphone is gone, as the sound server has stopped; restart it"};
        } else if (state() != PA_STREAM_READY) {
            return Failure{"the microphone was unplugged; plug it in again, or choose another"};
        } else if (Clock::now() - lastHeard_ > serverPatience) {
            return Failure{"the microphone has stopped sending audio; check it, or choose another"};
        }
        return std::span<const float>(samples_);
    }

private:
    static constexpr pa_sample_spec format{PA_SAMPLE_FLOAT32NE, dsp::analysisRateHz, 1};

    pa_stream_state_t state() const { return pulse_.streamState(stream_.get()); }

    bool takeBlock() {
        const void* data = nullptr;
        std::size_t bytes = 0;
        samples_.clear();
        if (state() != PA_STREAM_READY || pulse_.peek(stream_.get(), &data, &bytes) < 0 ||
            bytes == 0) {
            return false;
        }
        // Without data it is a hole in the stream, which keeps its length as silence.
        samples_.resize(bytes / sizeof(float));
        if (data != nullptr) {
            std::memcpy(samples_.data(), data, samples_.size() * sizeof(float));
        }
        pulse_.drop(stream_.get());
        return true;
    }

    std::unique_ptr<Connection> connection_;
    const PulseLibrary& pulse_;
    std::unique_ptr<pa_stream, void (*)(pa_stream*)> stream_;
    std::vector<float> samples_;
    Clock::time_point lastHeard_;
};

/// The server makes a monitor its default when it knows no better, or when another program has
/// asked for that, so the choice is never left to it.
Result<std::string> sourceName(const std::vector<InputDevice>& devices, const std::string& wanted) {
    if (wanted.empty()) {
        std::optional<std::string> name;
        for (const InputDevice& device : devices) {
            if (!device.isMonitor && (device.isDefault || (!name && !device.isUnplugged))) {
                name = device.name;
            }
        }
        if (!name) {
            return Failure{"there is no microphone; plug one in, or choose another input"};
        }
        return *name;
    }
    for (const InputDevice& device : devices) {
        if (device.name == wanted || device.description == wanted) {
            return device.name;
        }
    }
    return Failure{"there is no microphone '" + wanted + "'; plug it in, or choose another"};
}

} // namespace

Result<std::vector<InputDevice>> listInputDevices() {
    const Result<std::unique_ptr<Connection>> connection = Connection::open();
    return connection ? (*connection)->devices() : connection.failure();
}

Result<std::unique_ptr<LiveInput>> openMicrophone(const std::string& device,
                                                  std::size_t blockSamples) {
    Result<std::unique_ptr<Connection>> connection = Connection::open();
    if (!connection) {
        return connection.failure();
    }
    const Result<std::vector<InputDevice>> devices = (*connection)->devices();
    const Result<std::string> name = devices ? sourceName(*devices, device) : devices.failure();
    if (!name) {
        return name.failure();
    }
    auto microphone = std::make_unique<Microphone>(std::move(*connection));
    if (const std::optional<Failure> failure = microphone->start(*name, blockSamples)) {
        return *failure;
    }
    return std::unique_ptr<LiveInput>(std::move(microphone));
}

} // namespace sonomorph::live
