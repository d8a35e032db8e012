#pragma once

#include "core/models/listening/InstalledModel.h"
#include "tests/support/Files.h"

namespace sonomorph::testing {

/// The data folder that the test InstallModel puts the listening model into.
inline std::filesystem::path dataFolderWithModel() {
    return programPath("sonomorph-cli").parent_path().parent_path() / "tests/with-model";
}

} // namespace sonomorph::testing

/// Has this process and its workers use the listening model, which comes from the reference
/// material.
#define REQUIRE_MODEL()                                                                            \
    do {                                                                                           \
        REQUIRE_SHARED();                                                                          \
        qputenv("XDG_DATA_HOME", sonomorph::testing::dataFolderWithModel().string().c_str());      \
        QVERIFY2(sonomorph::listening::isModelInstalled(), "Run it by ctest, after InstallModel"); \
    } while (false)
