namespace PiisDsl.Tests.Reference;

/// <summary>One system of a table model with every reachable state listed: slow and plain, to hold the product against.</summary>
internal sealed class ReferenceSystem : ISystem
{
    readonly Dictionary<GlobalState, int> nodes = [];
    readonly List<int> distances = [];
    readonly HashSet<int> deadlocks = [];

    /// <param name="sizes">The number of agents of each template.</param>
    public ReferenceSystem(TableModel model, params int[] sizes)
    {
        Model = model;
        Sizes = sizes;
        Rules = new StepRules(model, sizes);
        Graph.StrongUnits = Rules.StrongUnits;
        Graph.Initial.AddRange(Rules.InitialStates().Select(state => Reach(state, distance: 0)));
        for (int node = 0; node < Graph.Count; node++)
            Explore(node);
    }

    public TableModel Model { get; }

    public int[] Sizes { get; }

    public StepRules Rules { get; }

    public StateGraph Graph { get; } = new();

    /// <summary>The state at each node.</summary>
    public List<GlobalState> States { get; } = [];

    public bool IsSymmetric => true;

    public bool CanFault { get; private set; }

    /// <summary>The fewest steps to a deadlock; null if there is none.</summary>
    public int? StepsToDeadlock { get; private set; }

    public bool IsDeadlockFree => StepsToDeadlock is null;

    int Environment => Rules.Members.Length - 1;

    public bool Satisfies(string formula, bool fair) => new Labeller(this, fair).Satisfies(formula);

    /// <summary>The fewest steps to a state where a part of a claim is false; null if there is none.</summary>
    public int? StepsToViolation(Claim claim, Expression part, bool fair)
    {
        bool[] holds = new Labeller(this, fair).Label(this.Instances(claim, part).Single());
        return Array.IndexOf(holds, false) is >= 0 and var node ? distances[node] : null;
    }

    public int NodeOf(GlobalState state) => nodes[state];

    public IEnumerable<int> AgentsOf(string? template) =>
        Enumerable.Range(0, Sizes.Sum()).Where(agent => Claim.IsOf(template, Rules.Members[agent]));

    public long? Read(int node, int? agent, string member)
    {
        int owner = agent ?? Environment;
        return Array.Find(Rules.Members[owner].Propositions, proposition => proposition.Name == member)!.Values[States[node][owner]];
    }

    public long Constant(string name) => throw new FormatException($"A table model has no constant {name}.");

    public object Seen(int node, int agent)
    {
        var state = States[node];
        return (state[agent] - Rules.Members[agent].MarkedPart(state[agent]), Model.Environment?.MarkedPart(state[Environment]));
    }

    public bool IsDeadlock(int node) => deadlocks.Contains(node);

    void Explore(int node)
    {
        Graph.AddStep(node, node);
        var steps = Rules.From(States[node]).ToList();
        if (steps.Count == 0)
        {
            StepsToDeadlock ??= distances[node];
            deadlocks.Add(node);
        }

        foreach (var step in steps)
        {
            Graph.EnabledUnits[node] |= step.Units;
            if (step.Target is { } target)
                Graph.AddStep(node, Reach(target, distances[node] + 1), step.Units);
            else
                CanFault = true;
        }
    }

    int Reach(GlobalState state, int distance)
    {
        if (nodes.TryGetValue(state, out int node))
            return node;
        distances.Add(distance);
        States.Add(state);
        return nodes[state] = Graph.AddNode();
    }
}
