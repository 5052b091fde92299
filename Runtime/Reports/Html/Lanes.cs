using PiisDsl.Traces;

namespace PiisDsl.Reports.Html;

/// <summary>One run as a grid with a lane for each member and a row for each step. The lanes' heads show the selected state.</summary>
internal sealed class Lanes(Markup page, Trace trace, bool isFair)
{
    const int MostSteps = 2000;

    // The first column of the grid holds the step numbers.
    const int FirstLaneColumn = 2;

    readonly Roster roster = trace.Roster;

    /// <summary>A card with all of a member's fields. Those that differ in another of its states stand out.</summary>
    public static void WriteMember(Markup page, Roster roster, int member, int state, int contrast, string classes)
    {
        var fields = roster.ComponentOf(member).Shape.Fields;
        var differing = roster.ChangedFields(member, state, contrast).ToList();
        page.Add($"<div class=\"{classes}\"><b>{roster.NameOf(member)}</b><dl>");
        for (int field = 0; field < fields.Count; field++)
        {
            page.Add($"<div data-field=\"{member}.{field}\" class=\"{(differing.Contains(field) ? "changed" : "")}\">");
            page.Add($"<dt>{fields[field].Name}</dt><dd>{roster.FormatField(member, state, field)}</dd></div>");
        }

        page.Add($"</dl></div>\n");
    }

    public void Write()
    {
        int[] state = trace.StateAfter(0);
        page.Add($"<div class=\"run\"><div class=\"lanes\" style=\"--lanes:{roster.Count}\">\n<div class=\"row heads\"><span></span>\n");
        for (int member = 0; member < roster.Count; member++)
            WriteMember(page, roster, member, state[member], state[member], "member");
        page.Add($"</div>\n");

        var findings = trace.ShownFindings.ToLookup(finding => finding.After);
        int[] shownState = [.. state];
        int shownStep = 0;
        foreach (int step in trace.StepsToShow(MostSteps))
        {
            for (int skipped = shownStep; skipped < step - 1; skipped++)
                trace.Moves[skipped].ApplyTo(state);
            if (step - 1 > shownStep)
                WriteGap(step - 1 - shownStep, shownState, state);
            WriteStep(step, findings[step]);
            if (step > 0)
                trace.Moves[step - 1].ApplyTo(state);
            (shownStep, shownState) = (step, [.. state]);
        }

        if (trace.LoopStart is not null)
            WriteLoopEnd();
        page.Add($"</div></div>\n");
    }

    void WriteStep(int step, IEnumerable<Finding> findings)
    {
        string number = step == 0 ? "start" : Phrases.Number(step);
        string classes = step > trace.LoopStart ? "row step loop" : "row step";
        page.Add($"<div class=\"{classes}\" data-step=\"{step}\"><span class=\"number\">{number}</span>");
        if (step > 0)
            WriteMove(trace.Moves[step - 1]);
        foreach (var finding in findings)
        {
            page.Add($"<p class=\"finding\">");
            page.AddProse(finding.Text);
            page.Add($"</p>");
        }

        page.Add($"</div>\n");
    }

    void WriteMove(Move move)
    {
        string kind = move.Action switch
        {
            null => "silent",
            { IsSync: true } => "sync",
            { HasOthers: true } => "broadcast",
            _ => "async",
        };
        var (first, last) = LanesOf(move);
        page.Add($"<div class=\"action {kind}\" style=\"grid-column:{FirstLaneColumn + first}/{FirstLaneColumn + last + 1}\">");
        page.Add($"<b>{move.Call}</b> <span>{Participants(move)}</span></div>");
        WriteChanges(move.Updates);
    }

    (int First, int Last) LanesOf(Move move)
    {
        if (move is not { Action.HasOthers: false, Initiator: { } initiator })
            return (0, roster.Count - 1);
        int partner = move.Partner ?? initiator;
        return (Math.Min(initiator, partner), Math.Max(initiator, partner));
    }

    /// <summary>Who takes part, where the lane does not tell.</summary>
    string Participants(Move move) => move switch
    {
        { Action.IsSync: true } => "all together",
        { Action.HasOthers: true } => $"{By(move)}, to all others",
        { Partner: not null } => By(move),
        _ => "",
    };

    string By(Move move) => $"by {roster.NameOf(move.Initiator.GetValueOrDefault())}{TraceText.WithPartner(move, roster)}";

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
        foreach (var (member, from, to) in updates)
        {
            page.Add($"<ul class=\"changes\" style=\"grid-column:{FirstLaneColumn + member}\">");
            foreach (int field in roster.ChangedFields(member, from, to))
            {
                string name = roster.ComponentOf(member).Shape.Fields[field].Name;
                var (before, after) = (roster.FormatField(member, from, field), roster.FormatField(member, to, field));
                page.Add($"<li data-sets=\"{member}.{field}\">{name} <del>{before}</del> → <ins>{after}</ins></li>");
            }

            page.Add($"</ul>");
        }
    }
}
