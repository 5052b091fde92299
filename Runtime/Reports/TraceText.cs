using System.Text;
using PiisDsl.Execution;
using PiisDsl.Traces;

namespace PiisDsl.Reports;

/// <summary>Writes a trace for a terminal: each step with what it changed and what it ran, and the findings where they apply.</summary>
internal sealed class TraceText
{
    const string Indent = "  ";
    const int MostSteps = 400;
    const int WidestLabel = 72;
    const int WidestLine = 120;

    readonly StringBuilder text = new();
    readonly bool isFair;

    TraceText(bool isFair) => this.isFair = isFair;

    public static string Write(Trace trace, bool isFair)
    {
        var writer = new TraceText(isFair);
        writer.WriteRun(trace, Indent, showsStart: true);
        return writer.text.ToString().TrimEnd('\n');
    }

    /// <summary>What it means that a run ends in its loop.</summary>
    public static string DescribeLoop(Trace trace, bool isFair)
    {
        if (trace.Stops)
        {
            return isFair
                ? "The system may simply stop here: no action that fairness forces is enabled."
                : "The system may simply stop here, taking silent steps forever. To rule that out, set Fair = true.";
        }

        int? first = trace.LoopStart + 1;
        return first == trace.Moves.Count ? $"Step {first} repeats forever." : $"Steps {first} to {trace.Moves.Count} repeat forever.";
    }

    /// <summary>"Robot 1: Move(error: 1)", or "all: NextStep".</summary>
    public static string Label(Move move, Roster roster) => move switch
    {
        { Action: null } => move.Call(roster.Population),
        { Initiator: { } initiator } =>
            $"{roster.NameOf(initiator)}: {move.Call(roster.Population)}{SourceText.Whereabouts(move, roster)}{WithPartner(move, roster)}",
        _ => $"all: {move.Call(roster.Population)}",
    };

    /// <summary>" with Robot 2", or nothing for a step without a partner.</summary>
    static string WithPartner(Move move, Roster roster) => move.Partner is { } partner ? $" with {roster.NameOf(partner)}" : "";

    /// <summary>The initiator's changes, then everyone else's. Members that change alike are named together.</summary>
    static string Changes(Move move, Roster roster) => string.Join("; ", move.Updates
        .OrderBy(update => update.Member != move.Initiator)
        .GroupBy(update => (IsInitiator: update.Member == move.Initiator, Fields: NewValues(update, roster)), update => update.Member)
        .Select(alike => alike.Key.IsInitiator ? alike.Key.Fields : $"{roster.NameOf([.. alike])}: {alike.Key.Fields}"));

    static string NewValues(Update update, Roster roster)
    {
        var (member, before, to) = update;
        var fields = roster.ShapeOf(member).Fields;
        var changed = roster.ChangedFields(member, before, to).Where(field => roster.IsPresent(member, to, field));
        var changes =
            from field in changed
            from change in roster.Differences(update, field).DefaultIfEmpty($"= {roster.FormatField(member, to, field)}")
            select $"{fields[field].Name} {change}";
        return string.Join(", ", changes);
    }

    void WriteRun(Trace trace, string indent, bool showsStart)
    {
        var (roster, moves) = (trace.Roster, trace.Moves);
        if (showsStart)
            WriteStart(trace, indent);

        var labelWidths = moves.Take(MostSteps).Select(move => Label(move, roster).Length);
        int width = labelWidths.Where(length => length <= WidestLabel).DefaultIfEmpty().Max();
        var findings = trace.ShownFindings.ToLookup(finding => finding.After);
        var executed = new ExecutedLines(trace);
        int previous = 0;
        foreach (int step in trace.StepsToShow(MostSteps))
        {
            if (step - 1 > previous)
                Line(indent, $"  ...  {Phrases.Counted(step - 1 - previous, "step")} left out; Counterexample.Steps has them all");
            previous = step;
            if (step > 0 && moves[step - 1] is { Action: not null } move)
            {
                string changes = move.Faults ? "(faults)" : move.Updates.Count == 0 ? "(no change)" : Changes(move, roster);
                string number = $"{step,4}.  ";
                string label = Label(move, roster).PadRight(width);
                WrappedLine(indent, $"{number}{label}  {changes}", hanging: number.Length + width + Indent.Length);
                WriteLines(executed.Of(step), move, roster, indent + new string(' ', number.Length) + Indent);
            }

            foreach (var finding in findings[step])
                WriteFinding(finding, indent);
            if (step == trace.LoopStart && !trace.Stops)
                Line(indent, " loop");
        }

        if (trace.LoopStart is not null)
            Line(indent, DescribeLoop(trace, isFair));
        foreach (string waiting in SourceText.Waiting(trace))
            Line(indent, waiting);
    }

    /// <summary>Members that run alike are named together. A method that runs straight from its start to its end is left out.</summary>
    void WriteLines(List<(int Member, List<ExecutedLine> Lines)> turns, Move move, Roster roster, string indent)
    {
        bool isPart = move.Faults || SourceText.PlaceOf(move, roster) is not null;
        var groups = turns.Where(turn => (isPart && turn.Lines.Count > 1) || turn.Lines.Exists(line => line.Values.Count > 0))
            .GroupBy(turn => (IsInitiator: turn.Member == move.Initiator, Lines: SourceText.List(turn.Lines)), turn => turn.Member);
        foreach (var alike in groups)
        {
            string who = alike.Key.IsInitiator ? "" : $"{roster.NameOf([.. alike.Order()])} ";
            WrappedLine(indent, $"{who}ran {alike.Key.Lines}", hanging: Indent.Length);
        }
    }

    /// <summary>Agents that start alike are named together.</summary>
    void WriteStart(Trace trace, string indent)
    {
        const string Lead = "start  ";
        var roster = trace.Roster;
        int[] start = trace.StateAfter(0);
        var groups = Enumerable.Range(0, roster.Count)
            .GroupBy(member => (Component: roster.Population.ComponentOf(member), State: roster.FormatState(member, start[member])));
        foreach (var alike in groups)
        {
            string state = alike.Key.State is "" ? "" : $": {alike.Key.State}";
            WrappedLine(indent, $"{Lead}{roster.NameOf([.. alike])}{state}", hanging: Lead.Length + Indent.Length);
        }
    }

    void WriteFinding(Finding finding, string indent)
    {
        Line(indent, finding.Text);
        if (finding.Evidence is { } evidence)
            WriteRun(evidence, indent + "| ", showsStart: finding.Observer is not null);
    }

    /// <summary>Breaks a long list after its commas and semicolons.</summary>
    void WrappedLine(string indent, string line, int hanging)
    {
        int room = WidestLine - indent.Length;
        while (line.Length > room && LastBreak(line, hanging, room) is { } end)
        {
            Line(indent, line[..end]);
            line = new string(' ', hanging) + line[end..].TrimStart();
        }

        Line(indent, line);
    }

    /// <summary>The last place to break that fits, or else the first that does not.</summary>
    static int? LastBreak(string line, int hanging, int room)
    {
        int? last = null;
        for (int end = hanging + 1; end < line.Length && (end <= room || last is null); end++)
        {
            if (line[end] == ' ' && line[end - 1] is ',' or ';')
                last = end;
        }

        return last;
    }

    void Line(string indent, string line) => text.Append(indent).Append(line.TrimEnd()).Append('\n');
}
