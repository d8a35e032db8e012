#pragma once

#include "core/analysis/Analysis.h"
#include "core/analysis/AnalysisOptions.h"
#include "core/analysis/morphology/Recording.h"

namespace sonomorph::analysis {

/// The most events that are detected in a section, and how many of them may be inside a bed. Events
/// that the file marks or the user fixes do not count, nor do the extra pieces that they cause.
inline constexpr std::size_t mostSectionEvents = 500;
inline constexpr std::size_t mostInsideEvents = 300;

/// The parts of a file, or of an hour of a longer one, with times from the start of the file.
struct Section {
    std::optional<Part> whole;         ///< none for silence
    std::vector<Part> events;          ///< in order of start
    std::vector<std::string> warnings; ///< one for each limit that has reduced the events
};

/// Appends `more` to the warning of an analysis, unless it is empty or there already.
void addWarning(std::string& warning, std::string_view more);

/// Describes one span of a recording that begins `originS` into its file.
Part describePart(morphology::Recording& recording, TimeSpan span, double originS,
                  const AnalysisOptions& options);

/// Finds and describes all the parts of a recording that begins `originS` into its file. As a side
/// effect, sounds that stand out of a bed are covered with the bed in `recording`. Fixed events
/// that start before `fixedFromS` belong to an earlier section. `isWanted` is called before each
/// event; if it returns false, the result is none.
std::optional<Section> describeSection(morphology::Recording& recording, double originS,
                                       double fixedFromS, std::span<const metadata::Marker> markers,
                                       const AnalysisOptions& options,
                                       const std::function<bool()>& isWanted);

} // namespace sonomorph::analysis
