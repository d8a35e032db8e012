#pragma once

#include "core/analysis/Analysis.h"
#include "core/analysis/AnalysisOptions.h"
#include "core/base/Result.h"

#include <filesystem>

namespace sonomorph::decoding {
class Bytes;
}

namespace sonomorph::analysis {

/// Analyses a sound of any length, reading it in blocks. Safe to call from several threads.
/// `markers` are those of its file, and name takes.
Result<Analysis> analyse(audio::AudioSource& source, const AnalysisOptions& options = {},
                         std::span<const metadata::Marker> markers = {});

/// Opens and analyses a file, and reads its metadata.
Result<Analysis> analyseFile(const std::filesystem::path& path,
                             const AnalysisOptions& options = {});

/// The same for a file that is open already.
Result<Analysis> analyseFile(const decoding::Bytes& content, const std::filesystem::path& path,
                             const AnalysisOptions& options);

/// What a stored analysis was made from.
struct AnalysisKey {
    std::uint64_t headersHash = 0;
    std::optional<std::uint64_t> audioHash; ///< none if the file is known to be unchanged
};

/// The file's metadata, if an analysis with that key still holds for it. That takes a decoding at
/// most, which gives up once `goOn` returns false.
std::optional<metadata::Metadata> metadataIfAnalysisHolds(const decoding::Bytes& content,
                                                          const std::filesystem::path& path,
                                                          const AnalysisKey& key,
                                                          const std::function<bool()>& goOn);

} // namespace sonomorph::analysis
