using PiisDsl.Execution;
using PiisDsl.Traces;

namespace PiisDsl.Reports.Html;

/// <summary>One run as a grid with a lane for each member and a row for each step. The lanes' heads show the selected state.</summary>
/// <param name="violation">The step that the page offers to jump to, if it is in this run.</param>
internal sealed class Lanes(Markup page, Trace trace, bool isFair, int? violation)
{
    const int MostSteps = 2000;

    // In characters. A lane widens so that a change stays on one line, but not for the sake of a whole array.
    const int WidestChange = 64;
    const string Arrow = " → ";

    // The first column of the grid holds the step numbers.
    const int FirstLaneColumn = 2;

    readonly Roster roster = trace.Roster;
    readonly ExecutedLines executed = new(trace);

    /// <summary>A card with all of a member's fields. Those that differ in another of its states stand out.</summary>
    public static void WriteMember(Markup page, Roster roster, int member, int state, int contrast, string classes)
    {
        var fields = roster.ShapeOf(member).Fields;
        var differing = roster.ChangedFields(member, state, contrast).ToList();
        page.Add($"<div class=\"{classes}\"><b>{roster.NameOf(member)}</b><dl>");
        foreach (int field in roster.ShownFields(member))
        {
            page.Add($"<div data-field=\"{member}.{field}\" class=\"{(differing.Contains(field) ? "changed" : "")}\">");
            page.Add($"<dt>{fields[field].Name}</dt><dd>{roster.FormatField(member, state, field)}</dd></div>");
        }

        page.Add($"</dl></div>\n");
    }

    public static int ColumnOf(int member) => FirstLaneColumn + member;

    public static void BeginStep(Markup page, int step, string classes, bool isViolation)
    {
        page.Add($"<div class=\"{classes}\" data-step=\"{step}\"");
        if (isViolation)
            page.Add($" id=\"violation\"");
        page.Add($"><span class=\"number\">{(step == 0 ? "start" : Phrases.Number(step))}</span>");
    }

    public static void WriteChanges(Markup page, int member, IEnumerable<FieldChange> changes)
    {
        page.Add($"<ul class=\"changes\" style=\"grid-column:{ColumnOf(member)}\">");
        foreach (var (key, name, before, after, items) in changes)
        {
            page.Add($"<li data-sets=\"{key}\">{name} ");
            items.ForEach(change => page.Add($"<span class=\"change items\">{change}</span> "));

            // The script takes the whole values from here, also where they do not show.
            string classes = items.Count > 0 ? "change whole" : "change";
            page.Add($"<span class=\"{classes}\"><del>{before}</del>{Arrow}<ins>{after}</ins></span></li>");
        }

        page.Add($"</ul>");
    }

    public void Write()
    {
        int[] state = trace.StateAfter(0);
        page.Add($"<div class=\"run\" style=\"--lanes:{roster.Count};--change:{WidthOfChanges()}\">\n");
        page.Add($"<div class=\"row heads\"><span></span>\n");
        for (int member = 0; member < roster.Count; member++)
            WriteMember(page, roster, member, state[member], state[member], "member");
        page.Add($"</div>\n");

        var findings = trace.ShownFindings.ToLookup(finding => finding.After);
        int shownStep = 0;
        foreach (int step in trace.StepsToShow(MostSteps))
        {
            if (step - 1 > shownStep)
                WriteGap(step - 1 - shownStep, trace.StateAfter(shownStep), trace.StateAfter(step - 1));
            WriteStep(step, findings[step]);
            shownStep = step;
        }

        if (trace.LoopStart is not null)
            WriteLoopEnd();
        foreach (string waiting in SourceText.Waiting(trace))
            page.Add($"<div class=\"row\"><p class=\"finding\">{Markup.Prose(waiting)}</p></div>\n");
        page.Add($"</div>\n");
    }

    int WidthOfChanges()
    {
        var widths =
            from step in trace.StepsToShow(MostSteps).Skip(1)
            from update in trace.Moves[step - 1].Updates
            from change in ChangesOf(update)
            select change.Items.Count > 0
                ? change.Items.Max(item => item.Length)
                : change.Before.Length + Arrow.Length + change.After.Length;
        return Math.Min(widths.DefaultIfEmpty().Max(), WidestChange);
    }

    void WriteStep(int step, IEnumerable<Finding> findings)
    {
        BeginStep(page, step, step > trace.LoopStart ? "row step loop" : "row step", isViolation: step == violation);
        if (step > 0)
            WriteMove(trace.Moves[step - 1], executed.Of(step));
        foreach (var finding in findings)
            page.Add($"<p class=\"finding\">{Markup.Prose(finding.Text)}</p>");
        page.Add($"</div>\n");
    }

    void WriteMove(Move move, List<(int Member, List<ExecutedLine> Lines)> turns)
    {
        if (move.Initiator is { } initiator)
            WriteAsync(move, initiator);
        else if (move.Action is null)
            page.Add($"<div class=\"action silent\"><b>{move.Call(roster.Population)}</b></div>");
        else
            page.Add($"<div class=\"action sync\"><b>{move.Call(roster.Population)}</b> <span>all together</span></div>");
        foreach (var (member, lines) in turns)
            WriteSource(member, lines, SourceText.PlaceOf(move, roster)?.File);
        WriteChanges(move.Updates);
    }

    /// <summary>The action in its initiator's lane, with arrows to its partner and to whom it changes. A mere veto draws nothing.</summary>
    void WriteAsync(Move move, int initiator)
    {
        var targets = new SortedSet<int>(move.Updates.Select(update => update.Member));
        if (move.Partner is { } partner)
            targets.Add(partner);
        targets.Remove(initiator);

        page.Add($"<div class=\"action async\" style=\"grid-column:{ColumnOf(initiator)}\"><b>{move.Call(roster.Population)}</b>");
        if (SourceText.PlaceOf(move, roster) is not null)
            page.Add($"<span>{SourceText.Whereabouts(move, roster)}</span>");
        page.Add($"</div>");
        foreach (int target in targets)
        {
            string direction = target < initiator ? "leftward" : "rightward";
            string role = target == move.Partner ? "partner of" : "changed by";
            page.Add($"<div class=\"target {direction}\" style=\"grid-column:{ColumnOf(target)}\">");
            page.Add($"<span>{role} {roster.NameOf(initiator)}</span></div>");
        }

        if (targets.Count > 0)
            WriteShaft(Math.Min(initiator, targets.Min), Math.Max(initiator, targets.Max));
    }

    /// <param name="file">That which the step's label names, if it does.</param>
    void WriteSource(int member, List<ExecutedLine> lines, string? file)
    {
        page.Add($"<ol class=\"source\" style=\"grid-column:{ColumnOf(member)}\">");
        foreach (var line in lines)
        {
            if (line.LeftOut > 0)
                page.Add($"<li class=\"aside\">{Phrases.Counted(line.LeftOut, "statement")} left out</li>");
            if (line.Statement.File != file)
                page.Add($"<li class=\"aside\">{file = line.Statement.File}</li>");
            page.Add($"<li value=\"{line.Statement.Line}\">{line.Statement.Text}");
            line.Values.ForEach(value => page.Add($" <samp>{value}</samp>"));
            page.Add($"</li>");
        }

        page.Add($"</ol>");
    }

    void WriteShaft(int first, int last) =>
        page.Add($"<div class=\"shaft\" style=\"grid-column:{ColumnOf(first)}/{ColumnOf(last + 1)};--span:{last - first + 1}\"></div>");

    void WriteLoopEnd()
    {
        string meaning = TraceText.DescribeLoop(trace, isFair);
        page.Add($"<div class=\"row loop\"><span class=\"number\">↻</span><p class=\"repeats\">{meaning}</p></div>\n");
    }

    void WriteGap(int steps, int[] before, int[] after)
    {
        page.Add($"<div class=\"row step\"><span class=\"number\">⋮</span>");
        page.Add($"<div class=\"action silent gap\">{Phrases.Counted(steps, "step")} left out</div>");
        WriteChanges(Update.Between(before, after));
        page.Add($"</div>\n");
    }

    void WriteChanges(IEnumerable<Update> updates)
    {
        foreach (var update in updates)
            WriteChanges(page, update.Member, ChangesOf(update));
    }

    IEnumerable<FieldChange> ChangesOf(Update update) =>
        roster.ChangedFields(update.Member, update.From, update.To).Select(field => new FieldChange(
            $"{update.Member}.{field}",
            roster.ShapeOf(update.Member).Fields[field].Name,
            roster.FormatField(update.Member, update.From, field),
            roster.FormatField(update.Member, update.To, field),
            roster.Differences(update, field)));
}

/// <param name="Key">That of the field in the heads.</param>
/// <param name="Items">For a collection, what was removed and added.</param>
internal sealed record FieldChange(string Key, string Name, string Before, string After, List<string> Items);
