#pragma once

#include "db/engine/exchange/AnnotationImport.h"
#include "db/engine/history/Editor.h"
#include "db/store/facts/StagedFacts.h"

namespace sonomorph::db {

/// Compares imported rows with the history, and adds those that change a fact, in one transaction.
class ImportWriter {
public:
    /// `savedUs` is when the table was last saved.
    ImportWriter(Revision& revision, Step& step, std::int64_t savedUs, bool overwrites,
                 AnnotationImport& done)
        : revision_(revision), database_(revision.database()), step_(step), savedUs_(savedUs),
          overwrites_(overwrites), editor_(revision, step, savedUs), done_(done) {}

    void add(const StagedFact& row);

    /// Commits, if anything was added.
    void finish();

private:
    FactSlot slotFor(const StagedFact& row);
    Recording recordingFor(const StagedFact& row);
    bool isOutdated(const StagedFact& row, const FactSlot& slot);
    void report(const FactSlot& slot, StatedFact lost, StatedFact kept);

    Revision& revision_;
    Database& database_;
    Step& step_;
    std::int64_t savedUs_;
    bool overwrites_;
    Editor editor_;
    AnnotationImport& done_;
    bool hasWritten_ = false;
};

} // namespace sonomorph::db
