using PiisDsl.Generator.Evaluation;
using PiisDsl.Language.Tables;

namespace PiisDsl.Generator.Emit;

/// <summary>Writes a component's states, transitions and labels as commented constant data.</summary>
internal static class TableEmitter
{
    const int LabelsPerLine = 20;

    public static string MethodName(ComponentShape shape) => $"TableOf{shape.Name}";

    public static void Write(CodeWriter writer, ComponentShape shape, EvaluatedTable table)
    {
        writer.Gap();
        using var method = writer.Block($"static {Code.Services}.TableDefinition {MethodName(shape)}()");
        WriteStates(writer, new StateLayout(shape.Fields), table.States);
        for (int routine = 0; routine < shape.Routines.Count; routine++)
            WriteRows(writer, shape.Routines[routine], table.Rows[routine]);
        foreach (var label in table.Labels)
            WriteLabel(writer, shape.Propositions[label.Proposition].Name, label);
        writer.Gap();
        writer.Line("return table;");
    }

    static void WriteStates(CodeWriter writer, StateLayout layout, ValueList<ulong> states)
    {
        var widths = layout.Fields.Select(field => $"{field.Name} ({field.Domain.Bits})");
        writer.Line(
            $"// {Code.Count(states.Count, "local state")}, the initial one first. The rest of the table refers to them by number.");
        if (layout.Bits > 0)
            writer.Line($"// From the highest bit down, each field holds the rank of its value: {string.Join(", ", widths)}.");
        using (writer.Block($"var table = new {Code.Services}.TableDefinition(new ulong[]", "});"))
            writer.Lines(states.Select((state, index) => $"{Bits(layout, state)}, // {index}: {layout.Format(state)}".TrimEnd(' ', ':')));
    }

    static string Bits(StateLayout layout, ulong state)
    {
        var groups = Enumerable.Range(0, layout.Fields.Count).Where(field => layout.Fields[field].Domain.Bits > 0)
            .Select(field => Convert.ToString(unchecked((long)layout.Code(state, field)), 2)
                .PadLeft(layout.Fields[field].Domain.Bits, '0'));
        return layout.Bits == 0 ? "0" : $"0b{string.Join("_", groups)}";
    }

    static void WriteRows(CodeWriter writer, Routine routine, ValueList<Row> rows)
    {
        string method = routine.UsesEnvironment ? "MovesWithEnvironment" : "Moves";
        string title = routine.IsHandler ? $"{routine.Name}, in answer to {routine.TargetAction}" : routine.Name;
        writer.Gap();
        if (rows.Count == 0)
        {
            writer.Line($"// {Code.Comment(title)}: never enabled.");
            writer.Line($"table.{method}(default);");
            return;
        }

        writer.Line($"// {title}: choice, from, to{(routine.UsesEnvironment ? ", the environment's from and to" : "")}.");
        var calls = new Dictionary<int, string>();
        using var cells = writer.Block($"table.{method}(new int[]", "});");
        foreach (var row in rows)
        {
            if (!calls.TryGetValue(row.Choice, out string call))
                calls[row.Choice] = call = Choices.FormatCall(routine.Name, routine.Choices, row.Choice);
            string environment = routine.UsesEnvironment ? $" {row.EnvironmentFrom}, {row.EnvironmentTo}," : "";
            string remark = row.To switch
            {
                Row.Faults => $" // {call} faults",
                Row.NeverReturns => $" // {call} never returns",
                _ => routine.Choices.Count == 0 ? "" : $" // {call}",
            };
            writer.Line($"{row.Choice}, {row.From}, {Code.Literal(row.To)},{environment}{remark}");
        }
    }

    static void WriteLabel(CodeWriter writer, string name, Label label)
    {
        var nullStates = Enumerable.Range(0, label.Values.Count).Where(state => label.Values[state] is null).ToList();
        writer.Gap();
        writer.Line($"// {name}, in each state.");
        string closing = nullStates.Count == 0 ? "});" : $"}}, nullStates: new int[] {{ {string.Join(", ", nullStates)} }});";
        using var values = writer.Block($"table.Label({label.Proposition}, new long[]", closing);
        for (int first = 0; first < label.Values.Count; first += LabelsPerLine)
        {
            var line = Enumerable.Range(first, Math.Min(LabelsPerLine, label.Values.Count - first));
            writer.Line(string.Join(" ", line.Select(state => $"{Code.Literal(label.Values[state] ?? 0)},")));
        }
    }
}
