namespace PiisDsl.Reports.Html;

/// <summary>A driver's report as a page. A failed run has a lane for each member, whose head has what the code shows of it.</summary>
internal sealed class DriverPage(DriverReport report)
{
    readonly Markup page = new();

    public string Write() => PageFrame.Write(page, $"{report.Name} {report.Claim}", () =>
    {
        PageFrame.BeginHeader(page, report.Outcome, report.Name, report.Claim);
        if (report.FailedRun is { } failed)
            page.Add($"<pre class=\"formula\">{string.Join('\n', failed.Findings())}</pre>\n");
        foreach (string sentence in report.Summary())
            page.Add($"<p class=\"reason\">{sentence}</p>\n");
        PageFrame.EndHeader(page, report.Figures, report.Notes());
        if (report.FailedRun is { } run)
            WriteRun(run);
    });

    void WriteRun(FailedRun run)
    {
        PageFrame.WriteNavigation(page, "The calls");
        int widest = run.Rows.SelectMany(row => row.Changes).Max(change => (int?)$"{change.Before} → {change.After}".Length) ?? 0;
        page.Add($"<div class=\"run\" style=\"--lanes:{run.Alphabet.Population.Count};--change:{widest}\">\n");
        page.Add($"<div class=\"row heads\"><span></span>\n");
        for (int member = 0; member < run.Alphabet.Population.Count; member++)
            WriteHead(run, member);
        page.Add($"</div>\n");
        foreach (var row in run.Rows)
            WriteRow(run, row, isLast: ReferenceEquals(row, run.Rows[^1]));
        page.Add($"</div>\n<h2>Background</h2>\n<pre class=\"formula fails\">{string.Join('\n', run.Background())}</pre>\n");
    }

    void WriteHead(FailedRun run, int member)
    {
        page.Add($"<div class=\"member\"><b>{run.Alphabet.NameOf(member)}</b><dl>");
        foreach (var (index, column) in run.Alphabet.Columns.Index().Where(column => column.Item.Member == member))
        {
            string value = run.Opening is { } sight ? run.Format(sight, index) : "?";
            page.Add($"<div data-field=\"{index}\"><dt>{column.Name}</dt><dd>{value}</dd></div>");
        }

        page.Add($"</dl></div>\n");
    }

    void WriteRow(FailedRun run, CallRow row, bool isLast)
    {
        Lanes.BeginStep(page, row.Number, "row step", isViolation: isLast);
        if (row.Call is { } call)
        {
            if (call.Caller is { } caller)
                page.Add($"<div class=\"action async\" style=\"grid-column:{Lanes.ColumnOf(caller)}\">");
            else
                page.Add($"<div class=\"action sync\">");
            page.Add($"<b>{call.Text}</b> <span>{(row.IsRefused ? "returns false" : "")}</span></div>");
        }

        var lanes =
            from change in row.Changes
            let column = run.Alphabet.Columns[change.Column]
            group new FieldChange($"{change.Column}", column.Name, change.Before, change.After, []) by column.Member;
        foreach (var lane in lanes)
            Lanes.WriteChanges(page, lane.Key, lane);
        if (isLast)
            page.Add($"<p class=\"finding\" style=\"grid-row:4\">{run.Findings().First()}</p>");
        page.Add($"</div>\n");
    }
}
