using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Awaits;

/// <param name="Guard">Says that the agent is at the place from which the step starts.</param>
internal sealed record SplitStep(Routine Shape, Entry Guard, Entry Body);

/// <param name="Fields">What the component's state gains.</param>
/// <param name="Steps">The start, then a step for each suspension.</param>
internal sealed record SplitAction(IReadOnlyList<Member> Fields, IReadOnlyList<SplitStep> Steps);

/// <summary>Turns an async method into ordinary actions around a program counter, so that the checker need not know of it.</summary>
internal sealed class StepSplitter
{
    readonly Linker linker;
    readonly RoutineReading routine;
    readonly Allowance visits;
    readonly List<Suspension> suspensions;
    readonly Code code;
    readonly Memory memory;

    StepSplitter(Linker linker, int component, RoutineReading routine, Entry whole, int firstField)
    {
        (this.linker, this.routine) = (linker, routine);
        visits = linker.Splitting.PartFor(routine.Method, Limits.VisitsOfAction);
        var flattener = new AwaitFlattener(linker, routine.Method, visits);
        code = flattener.Flatten(whole.Body);
        suspensions = flattener.Suspensions;

        // The compiler has made sure that these are set before they are read, by reasoning that liveness does not repeat.
        var liveness = new Liveness(linker, visits);
        var unset = liveness.Before(code, []).Where(IsKept).Except(whole.Parameters).OrderBy(register => register);
        code = InOrder([.. unset.Select(register => new Store(new Register(register), DefaultOf(register))), code]);

        var ranges = new RangeAnalysis(linker, visits);
        var choices = suspensions.Select(suspension => suspension.Choice).OfType<RegisterGroup>();

        // A second run gives tighter bounds.
        memory = AnalyseIfBounded() ?? Analyse();

        Memory? AnalyseIfBounded()
        {
            try
            {
                return Analyse() is var first && first.Fields.Exists(field => field.Domain.IsUnbounded) ? null : first;
            }
            catch (DeclinedException declined) when (declined.Kind == ModelProblemKind.UnboundedLocal)
            {
                return null;
            }
        }

        Memory Analyse()
        {
            ranges.Run(code, whole.Parameters.Select(register => linker.Registers[register]).Concat(choices));
            var needed = suspensions.Select((_, index) => (liveness.AtSuspension.TryGetValue(index, out var live) ? live : [])
                .Where(IsKept).ToDictionary(register => register, register => ranges.At(index, register)));
            return new Memory(linker, component, routine.Method, firstField, [.. needed]);
        }
    }

    /// <param name="guard">Null if the action has none.</param>
    /// <param name="whole">The method, with its suspensions.</param>
    /// <param name="firstField">The number of fields that the component has so far.</param>
    public static SplitAction Split(Linker linker, int component, RoutineReading routine, Entry? guard, Entry whole, int firstField)
    {
        var splitter = new StepSplitter(linker, component, routine, whole, firstField);
        var resumptions = splitter.suspensions.Select((_, index) => splitter.Resumption(index, whole));
        return new SplitAction([splitter.PlaceField(), .. splitter.memory.Fields], [splitter.Start(guard, whole), .. resumptions]);
    }

    // The shared registers that change are a step's choice and its spills, which do not outlive it.
    bool IsKept(int register) => linker.Registers[register] is { Owner: not null } or { IsFinal: true, SweepDepth: 0 };

    Code DefaultOf(int register) => Layouts.DefaultOf(linker.Registers[register].Layout)[register - linker.Registers[register].First];

    SplitStep Start(Entry? guard, Entry whole)
    {
        var place = SourcePlaces.Of(routine.Method, routine.Method.SourceLocation(), memory.PlaceField, 0);
        var mayStart = (guard ?? whole with { Body = One }) with { Body = Both(memory.IsAt(0), guard?.Body ?? One) };
        return new SplitStep(routine.Shape with { Place = place }, mayStart, whole with { Body = Step(code) });
    }

    SplitStep Resumption(int index, Entry whole)
    {
        var (method, syntax, choice) = suspensions[index];
        var body = Step(InOrder(memory.Restore(index), Continuations.After(code, index)!));
        var nodes = linker.RunBy(body).ToList();
        visits.Spend(nodes.Count + code.SelfAndDescendants().Count());
        linker.Splitting.Spend(Limits.VisitsPerCopy * body.SelfAndDescendants().Count());
        var cells = choice is null ? ValueList<Member>.Empty : Flattening.OfChoice(SourcePlaces.NameOfChoice(syntax), choice.Layout);
        var agents = cells.Where(cell => cell.Domain.IsReference).ToValueList();
        var shape = new Routine(routine.Shape.Name, RoutineKind.Async, cells.Where(cell => !cell.Domain.IsReference).ToValueList())
        {
            Agents = agents,
            ChosenAgents = choice?.Layout is ScalarLayout ? 0 : agents.Count,
            UsesEnvironment = routine.Shape.UsesEnvironment && nodes.Exists(node => node is SharedEnvironment),
            UsesOthers = nodes.Exists(node => node is Sweep),
            IsStrong = routine.Shape.IsStrong,
            Place = SourcePlaces.Of(method, syntax.GetLocation(), memory.PlaceField, index + 1),
        };
        var agentsLast = Enumerable.Range(0, cells.Count).OrderBy(cell => cells[cell].Domain.IsReference);
        var entry = whole with { Parameters = [.. agentsLast.Select(cell => choice!.First + cell)] };
        return new SplitStep(shape, entry with { Body = memory.IsAt(index + 1) }, entry with { Body = body });
    }

    /// <summary>Runs code until it suspends or ends. It gives false if it still has to wait.</summary>
    Code Step(Code rest)
    {
        int end = linker.NewLabel();
        var run = new Block(end, Continuations.Until(InOrder(rest, memory.MoveTo(0)), index => InOrder(memory.Save(index), new Exit(end))));
        var left = Continuations.BlocksLeftBy(run).ToList();
        if (left.Exists(label => label != Suspension.Refusal))
            throw new DeclinedException(routine.Method, "has a jump that was lost when it was cut into steps, which is a bug in PiisDsl");
        if (left.Count == 0)
            return InOrder(run, One);
        var hasMoved = linker.Shared(nameof(Step), linker.Layouts.Boolean).Storage;
        return InOrder(hasMoved.Store(0, Zero), new Block(Suspension.Refusal, InOrder(run, hasMoved.Store(0, One))), hasMoved.Load());
    }

    Member PlaceField()
    {
        var names = new List<string> { "idle" };
        foreach (var suspension in suspensions)
        {
            string place = SourcePlaces.NameOf(suspension.Syntax, routine.Method), name = place;
            for (int copy = 2; names.Contains(name); copy++)
                name = FormattableString.Invariant($"{place} ({copy})");
            names.Add(name);
        }

        var members = names.Select((name, place) => new EnumMember(name, place)).ToValueList();
        return new Member(routine.Shape.Name, new EnumDomain(routine.Method.DottedName(), members, IsFlags: false));
    }
}
