using PiisDsl.Execution;
using PiisDsl.Language;
using PiisDsl.Language.Drivers;
using PiisDsl.Language.Models;

namespace PiisDsl.Drivers;

/// <summary>A driver's method with its arguments.</summary>
/// <param name="Text">"Send(sender: 0, peer: 2)".</param>
/// <param name="Moves">What it may be in the model: one move for each partner.</param>
/// <param name="TaskColumn">Shows whether its task has ended, if it returns one for an action of several steps.</param>
internal sealed record DriverCall(string Text, DriverMember Method, Func<object, object?> Invoke, Move[] Moves, int? TaskColumn)
{
    /// <summary>Null for a sync action.</summary>
    public int? Caller => Moves[0].Initiator;
}

/// <summary>One thing that both the code and the model show.</summary>
/// <param name="Text">"Free", or "Holds(2)".</param>
internal abstract record Column(string Text, string Name, int Member);

/// <summary>Whether a member is in the middle of an async method.</summary>
/// <param name="Field">Holds the place in the method.</param>
internal sealed record TaskColumn(string Text, string Name, int Member, int Field) : Column(Text, Name, Member)
{
    public const long Ended = 0, Waits = 1, ReturnedFalse = 2;
}

internal sealed record ObservationColumn(string Text, string Name, int Member, int Proposition, Domain Domain, Func<object, long?> Read)
    : Column(Text, Name, Member);

/// <summary>What passes between a driver and one system of its model: the calls, and the columns that are compared after each.</summary>
internal sealed class Alphabet
{
    // Of an action with more combinations of choices, the driver is given the first, the last and random others.
    const int MostChoices = 1024;

    readonly BoundDriver driver;

    public Alphabet(TransitionSystem model, Population population, BoundDriver driver)
    {
        (Population, this.driver) = (population, driver);
        foreach (var action in model.Actions)
        {
            var binding = driver.Binding.Actions.Find(bound => (bound.Owner, bound.Name) == (action.Owner, action.Name));
            foreach (int? initiator in Casting.Initiators(population, action))
            {
                if (binding is null || action.Place?.Number > 0)
                    InternalMoves.AddRange(Casting.MovesOf(population, action, initiator));
                else
                    AddCalls(action, initiator, binding);
            }
        }

        // Tasks are read first, so that an observation is never older than the end of a task.
        foreach (var binding in driver.Binding.Observations.OrderBy(binding => population.MemberOf(binding.Component, 0)))
            AddObservations(binding);
    }

    public Population Population { get; }

    public List<DriverCall> Calls { get; } = [];

    public List<Column> Columns { get; } = [];

    /// <summary>The moves that the model may take unseen.</summary>
    public List<Move> InternalMoves { get; } = [];

    /// <summary>The actions that are called with only some of their choices.</summary>
    public HashSet<string> Sampled { get; } = [];

    /// <summary>An agent's index in the driver. Those of a composition are numbered through, template by template.</summary>
    public long? IndexOf(long? member) => member - (Population.Environment is null ? 0 : 1);

    /// <summary>A value of the model as the driver has it.</summary>
    public long? ToDriver(Domain domain, long? value) => domain.IsReference ? IndexOf(value) : value;

    /// <summary>A value as the driver has it, in words.</summary>
    public static string Format(Domain domain, long? value) => (domain.IsReference ? new IntegerDomain(0, 0) : domain).Format(value);

    /// <summary>"Caller 0", or the environment's type.</summary>
    public string NameOf(int member) => Population.ShapeOf(member).Name + (member == Population.Environment ? "" : $" {IndexOf(member)}");

    /// <summary>"Caller 0: Holds = true, Acquire = idle", for each member that has state.</summary>
    public IEnumerable<string> Describe(long?[][] state) =>
        from member in Enumerable.Range(0, state.Length)
        where state[member].Length > 0
        let fields = new StateText(Population, member, state[member], (domain, value) => Format(domain, ToDriver(domain, value))).Fields()
        select $"{NameOf(member)}: {string.Join(", ", fields)}";

    void AddCalls(JointAction action, int? initiator, ActionBinding binding)
    {
        var (method, code) = (driver.Members[binding.Member], driver.Code[binding.Member].Call!);
        int? taskColumn = method.ReturnsTask && action.Place is not null ? Columns.Count : null;
        if (taskColumn is not null)
            Columns.Add(new TaskColumn(TextOf(action.Name, initiator!.Value), action.Name, initiator.Value, action.Place!.Field));

        var moves = ChoicesOf(action).SelectMany(choice => Casting.Complete(Population, new Move(action, choice, initiator, null)));
        foreach (var alike in moves.GroupBy(move => new ValueList<long?>(move.Arguments)))
        {
            var domains = Array.ConvertAll(alike.First().Parameters, parameter => parameter.Domain);
            var given = binding.Arguments.Select(index => (Domain: domains[index], Value: ToDriver(domains[index], alike.Key[index])));
            if (binding.HasCaller)
                given = given.Prepend((method.Parameters[0].Domain, IndexOf(initiator)));
            long?[] arguments = [.. given.Select(argument => argument.Value)];
            var named = given.Select((argument, index) => $"{method.Parameters[index].Name}: {Format(argument.Domain, argument.Value)}");
            string text = $"{action.Name}({string.Join(", ", named)})";
            Calls.Add(new DriverCall(text, method, instance => code(instance, arguments), [.. alike], taskColumn));
        }
    }

    IEnumerable<int> ChoicesOf(JointAction action)
    {
        int count = action.ChoiceCount;
        if (count > MostChoices || OpenRanges.HasOpenChoice(action))
            Sampled.Add(action.Name);
        if (count <= MostChoices)
            return Enumerable.Range(0, count);
        var random = new Random(driver.Options.Seed);
        return Enumerable.Range(2, MostChoices - 2).Select(_ => random.Next(count)).Union([0, count - 1]).Order();
    }

    void AddObservations(ObservationBinding binding)
    {
        var read = driver.Code[binding.Member].Readers[binding.Value];
        var proposition = Population.Shape.Component(binding.Component).Propositions[binding.Proposition];
        foreach (int member in Enumerable.Range(0, Population.Count).Where(member => Population.ComponentOf(member) == binding.Component))
        {
            long?[] arguments = [IndexOf(member)];
            string text = TextOf(proposition.Name, member);
            Columns.Add(new ObservationColumn(
                text, proposition.Name, member, binding.Proposition, proposition.Domain, instance => read(instance, arguments)));
        }
    }

    /// <summary>"Job(2).Pages".</summary>
    string TextOf(string path, int member) =>
        member == Population.Environment ? path : path.Insert(Signatures.Root(path).Length, $"({IndexOf(member)})");
}
