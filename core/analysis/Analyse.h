#pragma once

#include "core/analysis/Analysis.h"
#include "core/analysis/AnalysisOptions.h"
#include "core/base/Result.h"

#include <filesystem>

namespace sonomorph::analysis {

/// Analyses a sound of any length, reading it in blocks. Safe to call from several threads.
/// `markers` are those of its file, and name takes.
Result<Analysis> analyse(audio::AudioSource& source, const AnalysisOptions& options = {},
                         std::span<const metadata::Marker> markers = {});

/// Opens and analyses a file, and reads its metadata.
Result<Analysis> analyseFile(const std::filesystem::path& path,
                             const AnalysisOptions& options = {});

} // namespace sonomorph::analysis
