#pragma once

#include "app/cli/frame/Command.h"
#include "core/analysis/Analysis.h"
#include "core/media/rendering/Recipe.h"

namespace sonomorph::cli {

struct NamedSound;

/// Gathers the clips that a call asks for, renders them, and prints a record of each.
class RenderJob {
public:
    explicit RenderJob(const Arguments& arguments);

    /// Files need not be in the library. Those that are have the user's edits and events.
    void addFiles(std::span<const std::string> files);
    void addCollection(const std::string& name);

    /// Returns the new files. With `reusesSources`, a source that would only be copied is returned
    /// itself instead.
    std::vector<std::filesystem::path> run(const std::filesystem::path& folder,
                                           bool reusesSources = false);

    ExitCode exitCode() const { return hasFailed_ ? ExitCode::SomeFilesFailed : ExitCode::Done; }

private:
    void addAll(std::vector<NamedSound> sounds);
    std::vector<rendering::NamedClip> partsOf(rendering::NamedClip clip,
                                              std::span<const analysis::Part> events);
    void fail(const std::filesystem::path& source, const std::string& reason);

    const Arguments& arguments_;
    rendering::Recipe recipe_;
    std::vector<rendering::NamedClip> clips_;
    bool hasFailed_ = false;
};

} // namespace sonomorph::cli
