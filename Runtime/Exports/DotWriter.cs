using System.Text;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using static System.FormattableString;

namespace PiisDsl.Exports;

/// <summary>Draws the state machine of each template, and of the environment, in Graphviz's language.</summary>
internal sealed class DotWriter(ModelShape model, IReadOnlyList<ComponentTable> tables)
{
    const int MaxStates = 1_000;
    const int MaxEdges = 10_000;
    const int MaxAlternatives = 3;

    readonly StringBuilder text = new();

    public string Write()
    {
        Line($"digraph {Quote([model.Name])} {{");
        Line("  graph [fontname=Helvetica, style=rounded, color=gray60];");
        Line("  node [fontname=Helvetica, fontsize=11, shape=box, style=rounded];");
        Line("  edge [fontname=Helvetica, fontsize=10];");
        for (int component = 0; component < model.ComponentCount; component++)
            WriteComponent(component);
        Line("}");
        return text.ToString();
    }

    // Graphviz reads backslashes and HTML entities even inside quotes.
    static string Quote(IEnumerable<string> lines) =>
        $"\"{string.Join("\\n", lines.Select(line => line.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;")))}\"";

    static string Node(int component, int state) => state < 0 ? Invariant($"fault{component}") : Invariant($"s{component}_{state}");

    static string Style(RoutineKind? kind) => kind switch
    {
        RoutineKind.Async => "style=solid",
        RoutineKind.Sync => "style=bold, color=blue3, fontcolor=blue3",
        RoutineKind.OnOthers => "style=dashed, color=darkorange3, fontcolor=darkorange3",
        RoutineKind.OnPartner => "style=dotted, color=green4, fontcolor=green4",
        _ => "style=solid, arrowhead=empty, color=gray45, fontcolor=gray35",
    };

    static string Abridge(IEnumerable<string> alternatives, string separator) =>
        string.Join(separator, alternatives.Take(MaxAlternatives + 1).Select((item, index) => index < MaxAlternatives ? item : "…"));

    void WriteComponent(int component)
    {
        var shape = model.Component(component);
        var layout = new StateLayout(shape.Fields);
        ulong[] states = tables[component].States;
        RequireDrawable(shape, states.Length, MaxStates, "states");
        var edges = Arrows(component).GroupBy(arrow => (arrow.From, arrow.To, arrow.Kind)).ToList();
        RequireDrawable(shape, edges.Count, MaxEdges, "edges");

        Line(Invariant($"  subgraph cluster{component} {{"));
        Line($"    label={Quote([component == model.EnvironmentIndex ? $"{shape.Name} (environment)" : shape.Name])};");
        for (int state = 0; state < states.Length; state++)
        {
            var fields = shape.Fields.Select((field, index) => $"{field.Name} = {layout.FormatValue(states[state], index)}");
            Line($"    {Node(component, state)} [label={Quote(fields)}{(tables[component].Initial.Contains(state) ? ", peripheries=2" : "")}];");
        }

        if (edges.Exists(edge => edge.Key.To < 0))
            Line($"    {Node(component, Row.Faults)} [label=\"fault, if reached\", shape=octagon, style=solid, color=red3];");
        foreach (var edge in edges)
        {
            string label = Quote(edge.Select(arrow => arrow.Label()));
            Line($"    {Node(component, edge.Key.From)} -> {Node(component, edge.Key.To)} [label={label}, {Style(edge.Key.Kind)}];");
        }

        Line("  }");
    }

    static void RequireDrawable(ComponentShape shape, int count, int limit, string things)
    {
        if (count > limit)
        {
            throw new NotSupportedException(
                Invariant($"{shape.Name} is too large to draw: it has {count:N0} {things}, and the limit is {limit:N0}."));
        }
    }

    IEnumerable<Arrow> Arrows(int component)
    {
        var own =
            from routine in model.Component(component).Routines.Index()
            from row in tables[component].Rows[routine.Index]
            group row by (routine, row.From, To: Math.Max(row.To, Row.Faults)) into rows
            select new Arrow(rows.Key.From, rows.Key.To, rows.Key.routine.Item.Kind, () => Label(rows.Key.routine.Item, rows));
        var byAgents =
            from template in model.Templates.Index()
            where component == model.EnvironmentIndex
            from routine in template.Item.Routines.Index()
            from move in tables[template.Index].Rows[routine.Index].Select(row => (row.EnvironmentFrom, row.EnvironmentTo)).Distinct()
            where move.EnvironmentFrom != move.EnvironmentTo
            select new Arrow(move.EnvironmentFrom, move.EnvironmentTo, null, () => $"{template.Item.Name}.{routine.Item.Name}");
        return own.Concat(byAgents);
    }

    string Label(Routine routine, IEnumerable<Row> rows)
    {
        var calls = rows.GroupBy(row => row.Choice).Select(call => Choices.FormatCall(routine.Name, routine.Choices, call.Key)
            + (routine.UsesEnvironment ? EnvironmentGuard(call.Select(row => row.EnvironmentFrom)) : ""));
        return Abridge(calls, ", ") + (routine.IsHandler ? $" on {routine.TargetAction}" : "");
    }

    string EnvironmentGuard(IEnumerable<int> states)
    {
        var fields = model.Environment!.Fields;
        var alternatives = new StateClassifier(new StateLayout(fields), tables[model.EnvironmentIndex].States).Describe(states);
        string guard = Abridge(alternatives.Select(tests => string.Join(" and ", tests.Select(Format))), " or ");
        return guard.Length == 0 ? "" : $" [{guard}]";

        string Format(FieldTest test)
        {
            var (name, domain) = fields[test.Field];
            return $"{name} = {Abridge(test.Codes.Select(code => domain.Format(domain.Decode(code))), "/")}";
        }
    }

    void Line(string line) => text.Append(line).Append('\n');

    // An agent's change to the environment has no kind. Labels are put off until the picture is known to be small enough.
    sealed record Arrow(int From, int To, RoutineKind? Kind, Func<string> Label);
}
