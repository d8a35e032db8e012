#pragma once

#include "core/analysis/Analysis.h"
#include "core/analysis/AnalysisOptions.h"
#include "core/analysis/morphology/Recording.h"

namespace sonomorph::analysis {

/// The most events that are found in a section, and how many of them may be inside a bed. Those
/// that the file marks or the user fixes do not count, nor do the pieces that they cut others into.
inline constexpr std::size_t mostSectionEvents = 500;
inline constexpr std::size_t mostInsideEvents = 300;

/// The parts of a file, or of an hour of a longer one, with times from the start of the file.
struct Section {
    std::optional<Part> whole;         ///< none for silence
    std::vector<Part> events;          ///< in order of start
    std::vector<std::string> warnings; ///< of each limit that has cost events
};

/// Appends `more` to the warning of an analysis, unless it is empty or there already.
void addWarning(std::string& warning, std::string_view more);

/// Describes one span of a recording that begins `originS` into its file.
Part describePart(morphology::Recording& recording, TimeSpan span, double originS,
                  const AnalysisOptions& options);

/// Finds and describes all the parts of a recording that begins `originS` into its file, and leaves
/// only its beds in it. Fixed events that start before `fixedFromS` belong to an earlier section.
/// None if `isWanted`, which is asked before each event, says no.
std::optional<Section> describeSection(morphology::Recording& recording, double originS,
                                       double fixedFromS, std::span<const metadata::Marker> markers,
                                       const AnalysisOptions& options,
                                       const std::function<bool()>& isWanted);

} // namespace sonomorph::analysis
