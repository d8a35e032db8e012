#pragma once

#include "ui/session/Maintenance.h"
#include "ui/session/Records.h"
#include "ui/session/Search.h"
#include "ui/session/Suggestions.h"

#include <QWidget>

class QBoxLayout;
class QLabel;
class QStringListModel;

namespace sonomorph::ui {

class AspectSliders;
class ChipBar;
class DescriptorList;
class MetadataTable;
class ProfileTable;
class SuggestionList;

/// All about the selected sound, and how it compares with the examples.
class Inspector : public QWidget {
    Q_OBJECT

public:
    explicit Inspector(QWidget* parent = nullptr);

    void showSound(const Focus& focus);
    void showQuery(const db::Query& query);
    void showAnswer(const SharedAnswer& answer);
    void showOverview(const Overview& overview);
    /// Ignored unless that sound is still the one shown.
    void showSuggestions(const Suggested& suggested);

signals:
    void weighted(const sonomorph::db::Weights& weights);
    void changeWanted(const QString& title, const sonomorph::db::Edit& edit);
    void taggingWanted(sonomorph::db::Hit hit, const std::string& tags);
    void editWanted();
    void partChosen(sonomorph::db::PartNumber part);
    void duplicateChosen(sonomorph::db::Hit hit);

private:
    void addTags(QBoxLayout& layout);
    void showFacts();
    void showTags();
    void showDuplicates();
    void showMetadata();
    void showLikeness();

    Focus focus_;
    SharedAnswer answer_ = std::make_shared<Answer>();
    AspectSliders* sliders_;
    QWidget* sound_;
    QLabel* hint_;
    QLabel* name_;
    QLabel* description_;
    QLabel* facts_;
    QLabel* warning_;
    ChipBar* part_;
    ProfileTable* profiles_;
    ChipBar* tags_;
    QStringListModel* knownTags_;
    SuggestionList* suggestions_;
    QLabel* duplicatesTitle_;
    ChipBar* duplicates_;
    MetadataTable* metadata_;
    MetadataTable* moreMetadata_;
    DescriptorList* descriptors_;
};

} // namespace sonomorph::ui
