using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Execution;

/// <summary>A live instance for each member of a system: the user's own objects, or machines that interpret the step program.</summary>
internal sealed class World
{
    readonly IRealObjects? objects;
    readonly Job? job;
    readonly Func<string> describeCall;
    readonly Behaviour behaviour;
    IMachine[]? foresight;
    int caller;
    Turn? turn;
    int proposition;

    World(Behaviour behaviour, Population population, IMachine[] machines, IRealObjects? objects, Job? job)
    {
        Population = population;
        this.behaviour = behaviour;
        this.objects = objects;
        this.job = job;
        describeCall = DescribeCall;
        Instances = new Instance[machines.Length];
        bool hasRealGuids = behaviour.Shape.HasGuids && machines[0] is not InterpretedMachine;
        var guids = hasRealGuids ? new GuidBook(behaviour, population, Instances) : null;
        for (int member = 0; member < machines.Length; member++)
        {
            var shape = population.ShapeOf(member);
            bool isStepped = objects is not null && SteppedMachine.IsNeededFor(shape);
            int declared = population.Shape.Component(population.ComponentOf(member)).Fields.Count;
            var machine = isStepped ? new SteppedMachine(machines[member], shape, declared) : machines[member];
            Instances[member] = new Instance(shape, guids is null ? machine : new GuidMachine(machine, member, guids));
        }
    }

    public Population Population { get; }

    public Instance[] Instances { get; }

    /// <summary>New objects, whose initial methods have yet to run.</summary>
    /// <param name="job">Is told which of the user's methods is running.</param>
    public static World Real(Behaviour behaviour, Population population, Job? job)
    {
        Assertions.Listen();
        var objects = behaviour.CreateObjects(population);
        var world = new World(behaviour, population, objects.Machines, objects, job);
        world.Renew();
        return world;
    }

    /// <summary>Its members must be loaded before they run.</summary>
    public static World Interpreted(Behaviour behaviour, Population population) =>
        new(behaviour, population, InterpretedMachine.CreateAll(behaviour.Program!, population), objects: null, job: null);

    /// <summary>Replaces every member by what <c>new()</c> gives.</summary>
    public void Renew()
    {
        for (int member = 0; member < Instances.Length; member++)
        {
            using var region = Enter(member, turn: null, proposition: -1);
            Instances[member].Renew();
        }

        objects?.Link();
        foreach (var instance in Instances)
        {
            if (instance.Shape.InitialRoutine < 0)
                Instance.AcceptNew([instance]);
        }
    }

    /// <summary>The members that a routine of one of them can read or change, itself first.</summary>
    public int[] ReachOf(int member, Routine routine)
    {
        bool isAgentsStart = routine.Kind == RoutineKind.Initial && member != Population.Environment;
        if (!behaviour.TransitionSystem.RefersToAgents || isAgentsStart)
            return routine.UsesEnvironment ? [member, Population.Environment.GetValueOrDefault()] : [member];
        int[] everybody = new int[Instances.Length];
        everybody[0] = member;
        for (int index = 1; index < everybody.Length; index++)
            everybody[index] = index <= member ? index - 1 : index;
        return everybody;
    }

    /// <summary>Comes before loading the members that a call will reach.</summary>
    public void BeginLoading() => objects?.RetireStorage();

    public CallResult Run(Turn turn)
    {
        var routine = turn.Declaration(Population);
        int[] reach = ReachOf(turn.Member, routine);
        var reached = new Instance[reach.Length];
        for (int index = 0; index < reach.Length; index++)
            reached[index] = Instances[reach[index]];
        var environment = routine.UsesEnvironment ? Instances[Population.Environment.GetValueOrDefault()] : null;

        var stepped = routine.Place is null ? null : ((reached[0].Machine as GuidMachine)?.Inner ?? reached[0].Machine) as SteppedMachine;
        stepped?.Foreseen = Foresee(turn, reach);

        using var region = Enter(turn.Member, turn, proposition: -1);
        var result = Call.Routine(reached, turn.Routine, environment, turn.Arguments);
        if (result.Status == CallStatus.Moved && stepped?.IsInStep(routine.Place!) == false)
            throw new LoweringException($"{turn.QualifiedCall(Population)} and its step program do not end together");
        return result;
    }

    public CallResult Read(int member, int proposition, out long? value)
    {
        using var region = Enter(member, turn: null, proposition);
        return Call.Proposition(Instances[member], proposition, out value);
    }

    /// <summary>The latest call: "Robot.Move(error: 1) from { position = 2 }". Another thread may ask while it runs.</summary>
    public string DescribeCall() => DescribeCall(Instances[caller].Values);

    /// <summary>The same once the call has ended, given the state before it.</summary>
    public string DescribeLatestCall(long?[][] before) => DescribeCall(before[caller]);

    /// <summary>The fields that the step program leaves a member with; null if it throws.</summary>
    long?[]? Foresee(Turn turn, int[] reach)
    {
        foresight ??= InterpretedMachine.CreateAll(behaviour.Program!, Population);
        foreach (int member in reach)
            foresight[member].Load(Instances[member].Values);
        var machine = foresight[turn.Member];
        try
        {
            if (machine.Allows(turn.Routine, null, turn.Arguments))
                machine.Run(turn.Routine, null, turn.Arguments);
        }
        catch (GaveUpException gaveUp)
        {
            throw Limits.BeyondProgram($"{turn.QualifiedCall(Population)}: {gaveUp.Message}");
        }
        catch (InterpretedThrowException)
        {
            return null;
        }

        var fields = new long?[Population.ShapeOf(turn.Member).Fields.Count];
        machine.Store(fields);
        return fields;
    }

    string DescribeCall(long?[] values)
    {
        var (shape, latest) = (Population.ShapeOf(caller), turn);
        if (latest is null && proposition < 0)
            return $"new {shape.Name}()";
        if (latest?.Declaration(Population).Kind == RoutineKind.Initial)
            return latest.QualifiedCall(Population);
        string state = Population.FormatState(caller, values);
        return latest is null
            ? $"{shape.Name}.{shape.Propositions[proposition].Name} in {{ {state} }}"
            : $"{latest.QualifiedCall(Population)} from {{ {state} }}";
    }

    UserCode Enter(int member, Turn? turn, int proposition)
    {
        (caller, this.turn, this.proposition) = (member, turn, proposition);
        job?.UserCode = describeCall;
        return new UserCode(job, Assertions.Enter());
    }

    readonly struct UserCode(Job? job, Assertions.Region assertions) : IDisposable
    {
        public void Dispose()
        {
            assertions.Dispose();
            job?.UserCode = null;
        }
    }
}
