using System.Text;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using static System.FormattableString;

namespace PiisDsl.Exports;

/// <summary>Writes the state machine of each template, and of the environment, in Graphviz's language.</summary>
internal sealed class DotWriter(ActiveModel active)
{
    const int MaxStates = 1_000;
    const int MaxEdges = 10_000;

    readonly StringBuilder text = new();
    readonly ModelShape model = active.Shape;
    readonly Func<int, Drawing> draw = active.TransitionSystem.RefersToAgents
        ? new SystemDrawings(active).Of
        : new TableDrawings(active.Shape, new ExportTables(active).Components).Of;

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

    void WriteComponent(int component)
    {
        var (shape, remark, states, initial, arrows) = draw(component);
        RequireDrawable(shape, states.Count, MaxStates, "states");
        var edges = arrows.GroupBy(arrow => (arrow.From, arrow.To, arrow.Kind)).ToList();
        RequireDrawable(shape, edges.Count, MaxEdges, "edges");

        string title = component == model.EnvironmentIndex ? $"{shape.Name} (environment)" : shape.Name;
        Line(Invariant($"  subgraph cluster{component} {{"));
        Line($"    label={Quote(remark is null ? [title] : [title, remark])};");
        for (int state = 0; state < states.Count; state++)
            Line($"    {Node(component, state)} [label={Quote(states[state])}{(initial.Contains(state) ? ", peripheries=2" : "")}];");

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

    void Line(string line) => text.Append(line).Append('\n');
}
