using PiisDsl.Execution;
using PiisDsl.Language;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Programs.Interpreting;
using PiisDsl.Language.Tables;

namespace PiisDsl.Validation;

/// <summary>
/// Tracks the branches of a step program that steps have taken. A branch is an arm of a conditional or the body of a procedure, so the
/// code after each await is one too.
/// </summary>
internal sealed class Coverage
{
    const int StepsPerCall = 1_000_000;

    readonly Behaviour behaviour;
    readonly StepProgram program;
    readonly HashSet<int> procedures;
    readonly StepProgram marked;
    Population? population;
    Interpreter interpreter = null!;
    IMachine[] machines = [];

    /// <param name="untaken">The only branches to track; null for all.</param>
    public Coverage(Behaviour behaviour, List<int>? untaken)
    {
        this.behaviour = behaviour;
        program = behaviour.Program ?? new StepProgram(0, ValueList<Procedure>.Empty, ValueList<ComponentEntries>.Empty);
        procedures = program.Reachable(EntriesOfActions(), others: []);

        // Each branch sets a register of its own.
        marked = WithBranches((branch, code) =>
        {
            Untaken.Add(branch);
            return new Sequence(new([new Store(new Register(program.Registers + branch), new Number(1)), code]));
        });
        marked = marked with { Registers = program.Registers + Untaken.Count };
        Untaken = [.. untaken ?? Untaken];
    }

    /// <summary>The numbers of the branches that no step has taken yet.</summary>
    public List<int> Untaken { get; } = [];

    /// <summary>The same model, but that it faults where a step would take one of those.</summary>
    public Behaviour WithTraps() => behaviour.With(WithBranches((branch, code) => Untaken.Contains(branch) ? new Throw() : code));

    /// <summary>Takes note of the branches of one step, and returns how many instructions that took.</summary>
    public long Observe(Population system, long?[][] state, Move move)
    {
        if (procedures.Count == 0)
            return 0;
        if (system != population)
        {
            population = system;
            interpreter = new Interpreter(marked, system, StepsPerCall);
            machines = InterpretedMachine.CreateAll(interpreter, system);
        }

        long start = interpreter.Watchdog.Steps;
        for (int member = 0; member < machines.Length; member++)
            machines[member].Load(state[member]);
        _ = move.Turns(system).All(Runs);
        Untaken.RemoveAll(branch => interpreter.Memory[program.Registers + branch] is not null);
        return interpreter.Watchdog.Steps - start;
    }

    bool Runs(Turn turn)
    {
        try
        {
            var machine = machines[turn.Member];
            return behaviour.EntryOf(population!.ComponentOf(turn.Member), turn.Routine) is not null
                && machine.Allows(turn.Routine, null, turn.Arguments)
                && machine.Run(turn.Routine, null, turn.Arguments);
        }
        catch (Exception exception) when (exception is InterpretedThrowException or EndlessCallException or GaveUpException)
        {
            return false;
        }
    }

    IEnumerable<RoutineEntry?> EntriesOfActions()
    {
        for (int component = 0; component < program.Components.Count; component++)
        {
            var routines = program.Components[component].Routines;
            for (int routine = 0; routine < routines.Count; routine++)
            {
                if (behaviour.TransitionSystem.IsUsed(component, routine))
                    yield return routines[routine];
            }
        }
    }

    /// <summary>Replaces each branch, given its number. An arm that only ends the step in a fault does not count as one.</summary>
    StepProgram WithBranches(Func<int, Code, Code> replace)
    {
        int branches = 0;
        var replaced = program.Procedures.Select(
            (procedure, index) => procedures.Contains(index) ? procedure with { Body = Branch(procedure.Body) } : procedure);
        return program with { Procedures = replaced.ToValueList() };

        Code Branch(Code code) => code is Throw or GiveUp ? code : replace(branches++, Within(code));

        Code Within(Code code) => code is Conditional conditional
            ? new Conditional(Within(conditional.Test), Branch(conditional.WhenTrue), Branch(conditional.WhenFalse))
            : code.Map(Within);
    }
}
