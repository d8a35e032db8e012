#include "core/models/inference/Session.h"

#include "core/base/system/SharedLibrary.h"
#include "core/models/inference/SystemRuntime.h"

#include <iostream>
#include <mutex>
#include <stdexcept>

namespace sonomorph::inference {
namespace {

/// Indices into ONNX Runtime's function table, OrtApi, to which releases only ever append. They are
/// listed here because no Debian 12 package has the header.
enum class OrtFunction : std::uint8_t {
    GetErrorMessage = 2,
    CreateEnv = 3,
    DisableTelemetryEvents = 6,
    CreateSessionFromArray = 8,
    Run = 9,
    CreateSessionOptions = 10,
    SetIntraOpNumThreads = 24,
    CreateTensorWithDataAsOrtValue = 49,
    CreateCpuMemoryInfo = 69,
    ReleaseStatus = 93,
    ReleaseSession = 95,
    ReleaseValue = 96,
    ReleaseSessionOptions = 100,
    AddSessionConfigEntry = 130,
};

constexpr int logOnlyFatalErrors = 4;

class MutedStream {
public:
    explicit MutedStream(std::ostream& stream) : stream_(stream), buffer_(stream.rdbuf(nullptr)) {}
    ~MutedStream() { stream_.rdbuf(buffer_); }
    MutedStream(const MutedStream&) = delete;
    MutedStream& operator=(const MutedStream&) = delete;

private:
    std::ostream& stream_;
    std::streambuf* buffer_;
};

} // namespace

class Session::Runtime {
public:
    /// The runtime is never released, as sessions may outlive any static object.
    static const Runtime* load(const std::filesystem::path& file) {
        static const Runtime runtime(file);
        return &runtime;
    }

    /// The arguments must have exactly the types that the function takes.
    template <class... Arguments>
    void call(OrtFunction function, Arguments... arguments) const {
        if (void* const status = find<void*, Arguments...>(function)(arguments...)) {
            const Handle owned = own(status, OrtFunction::ReleaseStatus);
            throw std::runtime_error(
                find<const char*, void*>(OrtFunction::GetErrorMessage)(status));
        }
    }

    /// Calls a function whose last parameter receives a new object.
    template <class... Arguments>
    void* create(OrtFunction function, Arguments... arguments) const {
        void* object = nullptr;
        call(function, arguments..., &object);
        return object;
    }

    Handle own(void* object, OrtFunction release) const {
        return {object, find<void, void*>(release)};
    }

    Handle open(std::string_view network) const {
        using enum OrtFunction;
        const Handle options = own(create(CreateSessionOptions), ReleaseSessionOptions);
        call(SetIntraOpNumThreads, options.get(), 1);
        // Otherwise sums of 8-bit products overflow on processors without VNNI.
        call(AddSessionConfigEntry, options.get(), "session.x64quantprecision", "1");
        // Debian's build registers each operator twice, and prints a harmless error for each.
        const std::scoped_lock lock(opening_);
        const MutedStream muted(std::cerr);
        return own(create(CreateSessionFromArray, environment_, network.data(), network.size(),
                          options.get()),
                   ReleaseSession);
    }

    Handle wrap(const Tensor& tensor) const {
        return own(create(OrtFunction::CreateTensorWithDataAsOrtValue, memory_, tensor.bytes.data(),
                          tensor.bytes.size(), tensor.dimensions.data(), tensor.dimensions.size(),
                          static_cast<int>(tensor.type)),
                   OrtFunction::ReleaseValue);
    }

private:
    explicit Runtime(const std::filesystem::path& file) {
        const OrtApiBase* (*getBase)() = nullptr;
        if (system::SharedLibrary(file.string().c_str())(getBase, "OrtGetApiBase")) {
            functions_ = getBase()->getApi(ortApiVersion);
        }
        if (functions_ == nullptr) {
            throw std::runtime_error("this system cannot load " + file.string());
        }
        environment_ = create(OrtFunction::CreateEnv, logOnlyFatalErrors, "sonomorph");
        call(OrtFunction::DisableTelemetryEvents, environment_);
        memory_ = create(OrtFunction::CreateCpuMemoryInfo, 0, 0);
    }

    template <class Return, class... Parameters>
    auto find(OrtFunction function) const -> Return (*)(Parameters...) {
        return reinterpret_cast<Return (*)(Parameters...)>(
            functions_[static_cast<std::size_t>(function)]);
    }

    void* const* functions_ = nullptr;
    void* environment_ = nullptr;
    void* memory_ = nullptr;
    mutable std::mutex opening_;
};

Session::Session(const std::filesystem::path& runtime, std::string_view network)
    : runtime_(Runtime::load(runtime)), session_(runtime_->open(network)) {}

void Session::run(std::span<const Tensor> inputs, std::span<const Tensor> outputs) const {
    std::vector<Handle> owned;
    std::vector<void*> values;
    std::vector<const char*> names;
    for (const std::span<const Tensor> tensors : {inputs, outputs}) {
        for (const Tensor& tensor : tensors) {
            values.push_back(owned.emplace_back(runtime_->wrap(tensor)).get());
            names.push_back(tensor.name);
        }
    }
    runtime_->call(OrtFunction::Run, session_.get(), static_cast<void*>(nullptr), names.data(),
                   values.data(), inputs.size(), &names[inputs.size()], outputs.size(),
                   &values[inputs.size()]);
}

} // namespace sonomorph::inference
