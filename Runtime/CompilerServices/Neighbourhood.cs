using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.CompilerServices;

/// <summary>The real objects of one system. It lets their machines turn references into numbers and back.</summary>
internal sealed class Neighbourhood : IRealObjects
{
    readonly Population population;
    readonly Dictionary<object, string> owners = new(ReferenceEqualityComparer.Instance);
    readonly HashSet<object> retired = new(ReferenceEqualityComparer.Instance);
    Dictionary<object, int>? numbers;

    /// <param name="createMachine">Makes a machine for a component.</param>
    public Neighbourhood(Population population, Func<int, Machine> createMachine)
    {
        this.population = population;
        Machines = new Machine[population.Count];
        for (int member = 0; member < Machines.Length; member++)
        {
            Machines[member] = createMachine(population.ComponentOf(member));
            Machines[member].Neighbourhood = this;
            if (population.Shape.Component(population.ComponentOf(member)).HasKeyedFields)
                Machines[member].Entries = population.EntriesOf(population.ComponentOf(member));
        }
    }

    public Machine[] Machines { get; }

    IMachine[] IRealObjects.Machines => Machines;

    public void Link()
    {
        numbers = null;
        retired.Clear();
        for (int member = 0; member < Machines.Length; member++)
        {
            if (population.ShapeOf(member).Arrangement == Arrangement.None)
                continue;
            object? next = AgentAt(population.Next(member));
            object? previous = AgentAt(population.Previous(member));
            Machines[member].Seat(new Position(population.NumberOf(member), next, previous));
        }
    }

    public object? AgentAt(long? number) => number is { } member ? Machines[member].Agent : null;

    public long? NumberOf(object? agent)
    {
        if (agent is null)
            return null;
        numbers ??= NumberAgents();
        return numbers.TryGetValue(agent, out int member)
            ? member
            : throw new InvalidStateException($"keeps a {agent.GetType().Name} that is not one of the system's agents");
    }

    public List<T> Others<T>(Machine caller, ReadOnlySpan<long?> excepted)
    {
        var others = new List<T>();
        for (int member = 0; member < Machines.Length; member++)
        {
            bool isExcepted = Machines[member] == caller || member == population.Environment || excepted.Contains(member);
            if (!isExcepted && Machines[member].Agent is T agent)
                others.Add(agent);
        }

        return others;
    }

    /// <summary>Begins one reading of the members' fields, in which each array, queue and object must turn up once.</summary>
    public void ForgetOwners() => owners.Clear();

    public void RetireStorage()
    {
        retired.Clear();
        foreach (object storage in owners.Keys)
            retired.Add(storage);
    }

    public void Own(object storage, string path)
    {
        // The compiler shares one empty array, and nothing can be written to it.
        if (storage is Array { Length: 0 })
            return;
        string noun = storage is Array ? "array" : storage.GetType().Name == typeof(Queue<>).Name ? "queue"
            : storage is System.Collections.IEnumerable ? "collection" : "object";
        if (retired.Contains(storage))
            throw new InvalidStateException($"leaves a static {noun} in {path}; give it a copy of its own");
        if (owners.TryAdd(storage, path))
            return;
        string holders = owners[storage] == path ? $"{path} of two agents" : $"both {owners[storage]} and {path}";
        throw new InvalidStateException($"leaves one {noun} in {holders}; give each a copy of its own");
    }

    Dictionary<object, int> NumberAgents()
    {
        var found = new Dictionary<object, int>(ReferenceEqualityComparer.Instance);
        for (int member = 0; member < Machines.Length; member++)
        {
            if (Machines[member].Agent is { } agent)
                found[agent] = member;
        }

        return found;
    }
}
