using PiisDsl.Tests.Reference;

namespace PiisDsl.Tests.Properties;

/// <summary>
/// Some runs of a system and nothing else, where each may go on into an unknown future in which everything goes well. A universal
/// formula that is false here is false in the system. No run can show an existential one to be false, so those are looked up.
/// </summary>
internal sealed class Excerpt : ISystem
{
    const int UnknownFuture = 0;

    readonly ReferenceSystem system;

    /// <summary>For each node, the system's. That of the unknown future is never asked for more than a placeholder.</summary>
    readonly List<int> originals = [0];

    public Excerpt(ReferenceSystem system)
    {
        this.system = system;
        Graph.StrongUnits = system.Graph.StrongUnits;
        Graph.AddStep(Graph.AddNode(), UnknownFuture);
    }

    public StateGraph Graph { get; } = new();

    public bool IsSymmetric => system.IsSymmetric;

    public int Add(GlobalState state)
    {
        originals.Add(system.NodeOf(state));
        int node = Graph.AddNode(system.Graph.EnabledUnits[originals[^1]]);
        Graph.AddStep(node, UnknownFuture);
        return node;
    }

    public GlobalState StateAt(int node) => system.States[originals[node]];

    public bool MaySatisfy(string formula, bool fair) => new HopefulLabeller(this, fair).Satisfies(formula);

    public IEnumerable<int> AgentsOf(string? template) => system.AgentsOf(template);

    public long? Read(int node, int? agent, string member) => system.Read(originals[node], agent, member);

    public long Constant(string name) => system.Constant(name);

    public object Seen(int node, int agent) => node == UnknownFuture ? "unknown" : system.Seen(originals[node], agent);

    public bool IsDeadlock(int node) => system.IsDeadlock(originals[node]);

    sealed class HopefulLabeller(Excerpt excerpt, bool fair) : Labeller(excerpt, fair)
    {
        readonly List<int> originals = excerpt.originals;
        readonly Labeller whole = new(excerpt.system, fair);

        public override bool[] Label(Expression formula, bool wanted = true)
        {
            bool isExistential = !wanted && formula is Expression.OnAllPaths or Expression.Known or Expression.CommonlyKnown;
            bool[] labels = isExistential ? LookUp(formula) : base.Label(formula, wanted);
            labels[UnknownFuture] = wanted;
            return labels;
        }

        bool[] LookUp(Expression formula)
        {
            bool[] labels = whole.Label(formula);
            return [.. originals.Select(node => labels[node])];
        }
    }
}
