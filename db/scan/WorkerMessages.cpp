#include "db/scan/WorkerMessages.h"

#include "core/analysis/descriptors/Catalogue.h"
#include "core/base/system/Paths.h"
#include "core/models/listening/InstalledModel.h"
#include "db/store/sounds/Paths.h"

#include <cstring>
#include <type_traits>

namespace sonomorph::db {
namespace {

template <class Value>
concept Plain = std::is_trivially_copyable_v<Value>;

class Writer {
public:
    template <class... Values>
    void operator()(const Values&... values) {
        (put(values), ...);
    }
    std::string release() { return std::move(bytes_); }

private:
    void put(const Plain auto& value) {
        bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
    }
    void put(const metadata::Marker& marker) { (*this)(marker.startS, marker.endS, marker.label); }
    void put(const std::pair<const std::string, std::string>& field) {
        (*this)(field.first, field.second);
    }
    template <std::ranges::range Range>
        requires(!Plain<Range>)
    void put(const Range& range) {
        put(range.size());
        for (const auto& element : range) {
            put(element);
        }
    }

    std::string bytes_;
};

class Reader {
public:
    explicit Reader(std::string_view bytes) : bytes_(bytes) {}

    template <class... Values>
    void operator()(Values&... values) {
        (get(values), ...);
    }
    bool readAll() const { return whole_ && bytes_.empty(); }

private:
    void get(Plain auto& value) {
        whole_ = whole_ && bytes_.size() >= sizeof value;
        if (whole_) {
            bytes_.copy(reinterpret_cast<char*>(&value), sizeof value);
            bytes_.remove_prefix(sizeof value);
        }
    }
    void get(metadata::Marker& marker) { (*this)(marker.startS, marker.endS, marker.label); }
    void get(std::map<std::string, std::string>& fields) {
        for (std::size_t left = getCount(); left > 0; --left) {
            std::string name;
            get(name);
            get(fields[name]);
        }
    }
    template <std::ranges::range Range>
        requires(!Plain<Range>)
    void get(Range& range) {
        range.resize(getCount());
        for (auto& element : range) {
            get(element);
        }
    }
    std::size_t getCount() {
        std::size_t count = 0;
        get(count);
        whole_ = whole_ && count <= bytes_.size();
        return whole_ ? count : 0;
    }

    std::string_view bytes_;
    bool whole_ = true;
};

// The bindings name every member, so a new one that is not sent does not compile.

void transferJob(auto& archive, auto& job, auto& pathBytes) {
    auto& [path, region, normalise, temperedDivision, hashBytes, splitting, stored, parts,
           partsToEmbed, threads] = job;
    auto& [fineness, fixedEvents] = splitting;
    archive(pathBytes, region, normalise, temperedDivision, hashBytes, fineness, fixedEvents,
            stored, parts, partsToEmbed, threads);
}

void transferAnalysis(auto& archive, auto& analysis) {
    auto& [format, durationS, audioHash, waveform, descriptors, whole, events, fingerprint,
           metadata, warning, levelTrack, headersHash, layoutHash] = analysis;
    auto& [sampleRateHz, channels, bitDepth, isFloat, name] = format;
    auto& [fields, markers] = metadata;
    archive(sampleRateHz, channels, bitDepth, isFloat, name, durationS, audioHash, waveform,
            descriptors, whole, events, fingerprint, fields, markers, warning, levelTrack,
            headersHash, layoutHash);
}

} // namespace

std::string workerGreeting() {
    Writer writer;
    writer(std::string(SONOMORPH_VERSION), analysis::analysisVersion, sizeof(analysis::Part),
           descriptors::summaryKeys().size(), std::string(listening::currentModel().space.name),
           listening::currentModel().space.version);
    return writer.release();
}

std::string encodeJob(const AnalysisJob& job) {
    Writer writer;
    const std::string path = textOf(job.path);
    transferJob(writer, job, path);
    return writer.release();
}

std::optional<AnalysisJob> decodeJob(std::string_view message) {
    Reader reader(message);
    AnalysisJob job;
    std::string path;
    transferJob(reader, job, path);
    job.path = system::pathOf(path);
    return reader.readAll() ? std::optional(job) : std::nullopt;
}

std::string encodeResult(const JobResult& result) {
    Writer writer;
    writer(result.fileHash, result.lasting, result.splitting.fineness, result.splitting.fixedEvents,
           result.embeddings, result.keepsAnalysis, static_cast<bool>(result.analysis));
    if (result.analysis) {
        transferAnalysis(writer, *result.analysis);
    } else {
        writer(result.analysis.failure().reason);
    }
    return writer.release();
}

std::optional<JobResult> decodeResult(std::string_view message) {
    Reader reader(message);
    JobResult result;
    bool analysed = false;
    reader(result.fileHash, result.lasting, result.splitting.fineness, result.splitting.fixedEvents,
           result.embeddings, result.keepsAnalysis, analysed);
    if (analysed) {
        result.analysis = analysis::Analysis{};
        transferAnalysis(reader, *result.analysis);
    } else {
        Failure failure;
        reader(failure.reason);
        result.analysis = failure;
    }
    return reader.readAll() ? std::optional(std::move(result)) : std::nullopt;
}

} // namespace sonomorph::db
