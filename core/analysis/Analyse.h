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

} // namespace sonomorph::analysis
