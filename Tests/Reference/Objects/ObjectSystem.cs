using System.Globalization;
using System.Reflection;

namespace PiisDsl.Tests.Reference.Objects;

/// <summary>One system with every reachable state listed, found by running the compiled methods on real objects.</summary>
internal sealed class ObjectSystem : ISystem
{
    readonly World world;
    readonly ObjectRules rules;
    readonly List<Snapshot[]> states = [];
    readonly Dictionary<string, int> nodes = [];
    readonly HashSet<int> deadlocks = [];
    readonly Dictionary<(Snapshot, string), long?> readings = [];

    /// <param name="mostStates">The search gives up once it has found more.</param>
    public ObjectSystem(ObjectModel model, int[] sizes, int mostStates = int.MaxValue)
    {
        Sizes = sizes;
        world = new World(model, sizes);
        rules = new ObjectRules(world);
        Graph.StrongUnits = rules.StrongUnits;
        Graph.Initial.AddRange(InitialStates().Select(Reach).Distinct());
        for (int node = 0; node < Graph.Count && Graph.Count <= mostStates && !CanFault; node++)
            Explore(node);
        IsComplete = Graph.Count <= mostStates;
    }

    enum Result
    {
        Done,
        Refused,
        Faulted,
    }

    public int[] Sizes { get; }

    public StateGraph Graph { get; } = new();

    public bool IsComplete { get; }

    /// <summary>The search ends at the first fault, so then nothing else about the system is known.</summary>
    public bool CanFault { get; private set; }

    public bool IsDeadlockFree => deadlocks.Count == 0;

    public bool IsSymmetric => world.Components.All(component => component.Topology == Topology.None);

    public bool Satisfies(string formula, bool fair) => new Labeller(this, fair).Satisfies(formula);

    public IEnumerable<int> AgentsOf(string? template) =>
        Enumerable.Range(0, world.Agents).Where(agent => world.Components[agent].IsNamed(template));

    public long? Read(int node, int? agent, string member)
    {
        int owner = agent ?? world.Agents;
        var snapshot = states[node][owner];
        if (readings.TryGetValue((snapshot, member), out long? known))
            return known;
        world.Restore(owner, snapshot);
        return readings[(snapshot, member)] = world.ToNumber(Members.Evaluate(member, world.Objects[owner], KeyOf));
    }

    public long Constant(string name)
    {
        var fields = world.Components.SelectMany(component => Members.Of(component.Type)).OfType<FieldInfo>().ToList();
        var ofEnums = fields.Select(field => Nullable.GetUnderlyingType(field.FieldType) ?? field.FieldType)
            .Where(type => type.IsEnum).SelectMany(type => type.GetFields());
        var constant = fields.Concat(ofEnums).First(field => field.IsLiteral && field.Name == name.Split('.')[^1]);
        return world.ToNumber(constant.GetValue(null))!.Value;
    }

    public object Seen(int node, int agent) => (states[node][agent].Seen, states[node].ElementAtOrDefault(world.Agents)?.Seen);

    public bool IsDeadlock(int node) => deadlocks.Contains(node);

    object? KeyOf(Type type, string[] parts) => parts[0] switch
    {
        _ when type is { IsValueType: true, IsPrimitive: false, IsEnum: false } => Activator.CreateInstance(
            type, [.. Members.FieldsOf(type).Zip(parts, (field, part) => KeyOf(field.Info.FieldType, [part]))]),
        ['#', .. var agent] => world.Objects[int.Parse(agent, CultureInfo.InvariantCulture)],
        var text when type.IsEnum => Enum.Parse(type, text.Split('.')[^1]),
        var text => Convert.ChangeType(text, type, CultureInfo.InvariantCulture),
    };

    List<Snapshot[]> InitialStates()
    {
        List<Snapshot[]> partial = [world.Capture()];
        for (int member = 0; member < world.Objects.Length; member++)
        {
            if (rules.Starts(member) is { } starts)
                partial = [.. partial.SelectMany(_ => starts, Start).OfType<Snapshot[]>()];
        }

        CanFault |= partial.Exists(state => !state.All(snapshot => snapshot.IsInRange));
        return partial;
    }

    // An initial method may change the state before it refuses, and may leave other members out of range.
    Snapshot[]? Start(Snapshot[] state, ObjectCall call)
    {
        world.Restore(state);
        var result = Invoke(call.Method, call);
        CanFault |= result == Result.Faulted;
        return result == Result.Done ? world.Capture() : null;
    }

    void Explore(int node)
    {
        Graph.AddStep(node, node);
        deadlocks.Add(node);
        world.Restore(states[node]);
        foreach (var rule in rules.Steps)
        {
            var (result, target) = Take(rule, states[node]);
            if (!target.SequenceEqual(states[node]))
                world.Restore(states[node]);
            CanFault |= result == Result.Faulted;
            if (result != Result.Done)
                continue;
            deadlocks.Remove(node);
            Graph.EnabledUnits[node] |= rule.Units;
            Graph.AddStep(node, Reach(target), rule.Units);
        }
    }

    // One refusal disables the step, even if another member would fault in it.
    (Result Result, Snapshot[] State) Take(ObjectRule rule, Snapshot[] state)
    {
        bool faults = false;
        foreach (var call in rule.Calls)
        {
            var (result, after) = Run(call, state);
            if (result == Result.Refused)
                return (result, state);
            if (result == Result.Faulted)
                world.Restore(state);
            else
                state = after;
            faults |= result == Result.Faulted;
        }

        return (faults ? Result.Faulted : Result.Done, state);
    }

    (Result Result, Snapshot[] State) Run(ObjectCall call, Snapshot[] before)
    {
        var result = call.Guard is null ? Result.Done : Invoke(call.Guard, call);
        if (result == Result.Done)
            result = Invoke(call.Method, call);
        var after = world.Capture();
        bool isSound = result == Result.Refused ? after.SequenceEqual(before) : Array.TrueForAll(after, snapshot => snapshot.IsInRange);
        return (isSound ? result : Result.Faulted, after);
    }

    Result Invoke(MemberInfo member, ObjectCall call)
    {
        try
        {
            return Members.Evaluate(member, world.Objects[call.Member], call.Arguments) is false ? Result.Refused : Result.Done;
        }
        catch (TargetInvocationException)
        {
            return Result.Faulted;
        }
    }

    int Reach(Snapshot[] state)
    {
        string key = string.Join(' ', state.Select(snapshot => snapshot.Number));
        if (nodes.TryGetValue(key, out int node))
            return node;
        states.Add(state);
        return nodes[key] = Graph.AddNode();
    }
}
