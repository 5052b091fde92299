using PiisDsl.Tests.Conformance;
using PiisDsl.Tests.Reference;

namespace PiisDsl.Tests.Properties;

/// <param name="Formula">Null asks for deadlock freedom.</param>
internal sealed record Question(string? Formula, bool Fair)
{
    public static readonly Question NoDeadlock = new(null, Fair: false);

    public bool NeedsFixedSize { get; init; }

    public bool SeesUnnamedAgents =>
        ClaimParser.Parse(Formula ?? "true").Body.Contains(part => part is Expression.ForEvery or Expression.Stuck);

    public int[] SmallestSizes(TableModel model) => ClaimParser.Parse(Formula ?? "true").SmallestSizes(model);

    public bool HoldsIn(ReferenceSystem system) => Formula is null ? system.IsDeadlockFree : system.Satisfies(Formula, Fair);
}

/// <summary>One model in the hands of both the product and the reference checker.</summary>
internal sealed class Trial(TableModel tables)
{
    const int MostAgents = 6;
    const int EnoughStates = 150;

    readonly Dictionary<string, ReferenceSystem> systems = [];

    public TableModel Tables { get; } = tables;

    public Model Product { get; } = tables.ToProduct();

    public Specification Spec(Question question) => question switch
    {
        { Formula: null } => Product.DeadlockFree,
        { NeedsFixedSize: true } => Product.Spec(question.Formula, question.SmallestSizes(Tables).Sum(), question.Fair),
        _ => Product.Spec(question.Formula, question.Fair),
    };

    public ReferenceSystem System(int[] sizes)
    {
        string key = string.Join(' ', sizes);
        return systems.TryGetValue(key, out var system) ? system : systems[key] = new ReferenceSystem(Tables, sizes);
    }

    public ReferenceSystem[] Systems(Question question, int agents) =>
        [.. Splits.Of(agents, question.SmallestSizes(Tables)).Select(System)];

    /// <summary>The numbers of agents that the reference checks quickly, from the smallest that the question speaks of.</summary>
    public IEnumerable<int> SizesInReach(Question question)
    {
        for (int agents = question.SmallestSizes(Tables).Sum(); ; agents++)
        {
            yield return agents;
            if (agents >= MostAgents || Systems(question, agents).Sum(system => system.Graph.Count) > EnoughStates)
                yield break;
        }
    }
}
