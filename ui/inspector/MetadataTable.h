#pragma once

#include <QWidget>

class QGridLayout;
class QLabel;

namespace sonomorph::ui {

/// Named values in two columns. All of it stays plain text, and can be copied.
class MetadataTable : public QWidget {
    Q_OBJECT

public:
    struct Entry {
        QString title;
        QString value;

        bool operator==(const Entry&) const = default;
    };

    explicit MetadataTable(QWidget* parent = nullptr);

    void setEntries(const QList<Entry>& entries);
    const QList<Entry>& entries() const { return entries_; }

private:
    QGridLayout* grid_;
    QList<Entry> entries_;
    QList<std::pair<QLabel*, QLabel*>> lines_; ///< kept for reuse
};

} // namespace sonomorph::ui
