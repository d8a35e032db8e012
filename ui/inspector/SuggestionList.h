#pragma once

#include "db/engine/Suggester.h"
#include "db/engine/history/Edits.h"

#include <QWidget>

class QLabel;

namespace sonomorph::ui {

/// The tags that are suggested for a sound, each with a button to accept and one to refuse it.
class SuggestionList : public QWidget {
    Q_OBJECT

public:
    explicit SuggestionList(QWidget* parent = nullptr);

    /// Shows the first few of the user's tags and of the model's words, and hides itself without
    /// any.
    void showTags(db::SoundId sound, std::span<const db::SuggestedTag> tags,
                  const listening::Naming& naming = {});
    db::SoundId sound() const { return sound_; }

signals:
    void changeWanted(const QString& title, const sonomorph::db::Edit& edit);

private:
    struct Line {
        QWidget* whole;
        QLabel* text;
        QWidget* accept;
        QWidget* refuse;
    };

    void offer(const std::string& tag, const QString& text, const QString& reason);
    Line makeLine(std::size_t place);

    db::SoundId sound_{};
    std::vector<std::string> tags_;
    std::string categoryId_; ///< among the tags, but accepted as metadata
    std::vector<Line> lines_;
};

} // namespace sonomorph::ui
