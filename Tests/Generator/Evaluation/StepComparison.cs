using PiisDsl.CompilerServices;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;
using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Generator.Evaluation;

/// <summary>
/// Makes every call in every state of one system, both on the step program that a model carries and on its compiled methods. It goes by
/// single calls, so it knows nothing of handlers or of the order of initial methods, and reaches more states than the system does.
/// </summary>
internal sealed class StepComparison
{
    const string Throws = "throws";

    readonly Population population;
    readonly StepProgram program;
    readonly Neighbourhood neighbourhood;
    readonly IMachine[] interpreted;
    readonly HashSet<string> seen = [];
    readonly Queue<long?[][]> pending = new();

    /// <param name="agents">Of each template.</param>
    public StepComparison(Model model, int agents = 1)
    {
        var definition = model.Definition;
        Assert.True(definition.Error is null, definition.Error);
        var templates = definition.Templates.Select(template => template.ToShape()).ToArray();
        var shape = new ModelShape(definition.Name, new(templates), definition.SharedEnvironment?.ToShape());
        population = new Population(shape, [.. templates.Select(_ => agents)]);
        program = ProgramText.Read(definition.ProgramFormat, definition.GetProgram!()).WithElements(shape).WithListsOf(shape);
        neighbourhood = new Neighbourhood(population, component => definition.Components[component].CreateMachine());
        interpreted = InterpretedMachine.CreateAll(program, population);
    }

    public int States => seen.Count;

    public int Calls { get; private set; }

    public int Faults { get; private set; }

    /// <summary>The reason for each call that the program left to the real method.</summary>
    public List<string> GivenUp { get; } = [];

    IMachine[] Real => neighbourhood.Machines;

    /// <summary>Lets the comparison begin with states that are drawn field by field.</summary>
    public void AddRandomStates(Dice dice, int count)
    {
        for (int state = 0; state < count; state++)
            Visit([.. Enumerable.Range(0, population.Count).Select(member => Normalised(member, RandomFields(dice, member)))]);
    }

    /// <summary>The first call whose outcomes differ; null if there is none.</summary>
    public string? FindDifference(int mostStates = 2_000) => Differences(mostStates).FirstOrDefault();

    public IEnumerable<string> Differences(int mostStates) => CompareFromStart(mostStates).OfType<string>();

    IEnumerable<string?> CompareFromStart(int mostStates)
    {
        Array.ForEach(Real, machine => machine.Reset());
        neighbourhood.Link();
        var start = StateOf(Real);
        Visit(start);
        yield return Compare("new()", start, machines =>
        {
            if (machines == interpreted)
                Array.ForEach(machines, machine => machine.Reset());
            return 0;
        });
        for (int explored = 0; explored < mostStates && pending.TryDequeue(out var state); explored++)
        {
            foreach (string? difference in Enumerable.Range(0, population.Count).SelectMany(member => CompareAll(member, state)))
                yield return difference;
        }
    }

    static bool AreEqual(long?[][] one, long?[][] other) =>
        one.Length == other.Length && one.Zip(other).All(pair => LocalStates.AreEqual(pair.First, pair.Second));

    long?[] RandomFields(Dice dice, int member) => [.. population.ShapeOf(member).Fields.Select(field => field.Domain switch
    {
        ReferenceDomain reference => dice.OneOf([null, .. AgentsOf(reference)]),
        var domain => domain.Decode((ulong)dice.Below((int)domain.Count)),
    })];

    IEnumerable<long?> AgentsOf(ReferenceDomain reference) => Enumerable.Range(0, population.Count)
        .Where(member => population.Shape.TemplatesOf(reference).Contains(population.ComponentOf(member))).Select(member => (long?)member);

    long?[] Normalised(int member, long?[] fields)
    {
        var shape = population.ShapeOf(member);
        return [.. shape.Fields.Select((field, index) => shape.IsPresent(index, fields) ? fields[index] : field.Domain.Decode(0))];
    }

    IEnumerable<string?> CompareAll(int member, long?[][] state)
    {
        var shape = population.ShapeOf(member);
        var entries = program.Components[population.ComponentOf(member)];
        var plain =
            Enumerable.Range(0, shape.Propositions.Count).Where(index => shape.Propositions[index] is { IsKeyed: false, Element: null });
        foreach (int index in plain.Where(index => entries.Propositions[index] is not null))
            yield return Compare($"{shape.Propositions[index].Name} of {member}", state, machines => machines[member].Read(index));

        foreach (var (index, routine) in shape.Routines.Index())
        {
            foreach (var arguments in ArgumentsOf(routine, member))
            {
                yield return Compare($"{routine.Name}({string.Join(", ", arguments)}) of {member}", state, machines =>
                {
                    var environment = routine.UsesEnvironment ? machines[0] : null;
                    var machine = machines[member];
                    if (!machine.Allows(index, environment, arguments))
                        return null;
                    if (routine.Place is null || machines == interpreted)
                        return machine.Run(index, environment, arguments) ? 1 : 0;
                    new Coroutine().Start(() => machine.Run(index, environment, arguments));
                    return 1;
                });
            }
        }
    }

    IEnumerable<long?[]> ArgumentsOf(Routine routine, int caller)
    {
        var all = Enumerable.Range(0, Choices.Count(routine.Choices)).Select(choice => Choices.Arguments(routine.Choices, choice));
        foreach (var (index, domain) in routine.Agents.Select(parameter => (ReferenceDomain)parameter.Domain).Index())
        {
            var agents = AgentsOf(domain).Concat(domain.IsNullable ? [null] : []);
            int firstNamed = routine.Choices.Count + routine.ChosenAgents;
            all = from earlier in all
                  from agent in agents
                  where index < routine.ChosenAgents || agent is null || (agent != caller && !earlier.Skip(firstNamed).Contains(agent))
                  select (long?[])[.. earlier, agent];
        }

        return all;
    }

    string? Compare(string call, long?[][] state, Func<IMachine[], long?> run)
    {
        Outcome actual;
        try
        {
            actual = OutcomeOf(interpreted, state, run);
        }
        catch (GaveUpException gaveUp)
        {
            GivenUp.Add($"{call}: {gaveUp.Message}");
            return null;
        }

        var expected = OutcomeOf(Real, state, run);
        Calls++;
        Faults += expected.Fault == Throws ? 1 : 0;
        bool areAlike = (expected.Result, expected.Fault) == (actual.Result, actual.Fault) && AreEqual(expected.State, actual.State);
        if (areAlike && expected.Fault is null && !AreEqual(expected.State, state))
            Visit(expected.State);
        return areAlike ? null : $"{call} from {Describe(state)}\nreal:        {Describe(expected)}\ninterpreted: {Describe(actual)}";
    }

    Outcome OutcomeOf(IMachine[] machines, long?[][] state, Func<IMachine[], long?> run)
    {
        for (int member = 0; member < machines.Length; member++)
            machines[member].Load(state[member]);

        long? result;
        try
        {
            result = run(machines);
        }
        catch (Exception exception) when (machines == Real || exception is InterpretedThrowException)
        {
            return new(null, [], Throws);
        }

        try
        {
            return new(result, StateOf(machines), null);
        }
        catch (InvalidStateException)
        {
            return new(result, [], "an invalid state");
        }
    }

    long?[][] StateOf(IMachine[] machines)
    {
        neighbourhood.ForgetOwners();
        return [.. machines.Select((machine, member) =>
        {
            var shape = population.ShapeOf(member);

            // A real object does not tell where its async methods are, so they must run to their ends in one call.
            long?[] fields = [.. shape.Fields.Select(field => field.Domain is EnumDomain ? field.Domain.Decode(0) : null)];
            machine.Store(fields);
            fields = Normalised(member, fields);
            bool isValid = shape.Fields.Zip(fields).All(pair => pair.First.Domain.TryEncode(pair.Second, out _));
            return isValid ? fields : throw new InvalidStateException("leaves a range");
        })];
    }

    void Visit(long?[][] state)
    {
        if (seen.Add(Describe(state)))
            pending.Enqueue(state);
    }

    string Describe(Outcome outcome) => $"{outcome.Result}, {outcome.Fault ?? Describe(outcome.State)}";

    string Describe(long?[][] state) => string.Join(" | ", state.Select((fields, member) =>
        string.Join(" ", population.ShapeOf(member).Fields.Zip(fields, (field, value) => $"{field.Name}={value}"))));

    sealed record Outcome(long? Result, long?[][] State, string? Fault);
}
