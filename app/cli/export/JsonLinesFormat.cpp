#include "app/cli/export/Formats.h"
#include "app/cli/frame/Records.h"

namespace sonomorph::cli {

ExportFormat jsonLinesFormat() {
    return {.record = [](const ExportedSound& sound) {
        Json record = analysisJson(sound.details.path, sound.details.analysis,
                                   &sound.details.eventAnnotations)
                          .add("score", sound.score)
                          .add("start_s", sound.match.span.startS)
                          .add("end_s", sound.match.span.endS)
                          .add("offline", sound.details.presence == db::Presence::Offline);
        addAnnotations(record, sound.details.annotations);
        return record.text();
    }};
}

} // namespace sonomorph::cli
