using PiisDsl.Exports;

namespace PiisDsl;

public sealed partial class Model
{
    /// <summary>Draws the state machine of each template, and of the environment, in the DOT language of Graphviz.</summary>
    /// <exception cref="NotSupportedException">A template has more than 1,000 states or 10,000 edges.</exception>
    /// <exception cref="ModelException">The model's tables cannot be built.</exception>
    public string ToDot() => RunToTheEnd(options: null, mostAgents: 1, model =>
    {
        Func<int, Drawing> draw = model.Linked.RefersToAgents
            ? new SystemDrawings(model).Of
            : new TableDrawings(model.Shape, new ExportTables(model).Components).Of;
        return new DotWriter(model.Shape, draw).Write();
    });
}
