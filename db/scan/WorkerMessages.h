#pragma once

#include "db/scan/AnalysisPool.h"

// A worker first sends its greeting. It then answers each job with one result, and meanwhile with
// empty messages as signs of life. Both sides are one build, so values go as their bytes.

namespace sonomorph::db {

/// Differs between builds that would misread each other.
std::string workerGreeting();

std::string encodeJob(const AnalysisJob& job);
std::optional<AnalysisJob> decodeJob(std::string_view message);

std::string encodeResult(const JobResult& result);
std::optional<JobResult> decodeResult(std::string_view message);

} // namespace sonomorph::db
