using PiisDsl.Execution;
using PiisDsl.Language;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;

namespace PiisDsl.Numbers;

/// <summary>
/// The pass that keeps the books of a <see cref="Count"/>. Each store to the integer changes the caller's share or, if that has no room,
/// the base. So the sum is right by construction, and the runs stay the same. All that is guessed is that the base hardly moves.
/// </summary>
internal sealed class Shares
{
    static readonly IntegerType Long = new(64, IsSigned: true);

    readonly ModelShape model;
    readonly StepProgram program;
    readonly Count count;
    readonly bool keepsInteger;
    readonly Register before;
    readonly Register after;
    readonly Register agent;
    readonly Register sum;

    Shares(Behaviour behaviour, Count count, bool keepsInteger)
    {
        (model, program, this.count, this.keepsInteger) = (behaviour.Shape, behaviour.Program!, count, keepsInteger);
        int free = program.Registers;
        (before, after, agent, sum) = (new(free), new(free + 1), new(free + 2), new(free + 3));
    }

    Field Declared => new(new SharedEnvironment(), model.EnvironmentIndex, count.Field);

    Place Integer => keepsInteger ? Declared : sum;

    Field Base => keepsInteger ? PartOf(new SharedEnvironment(), model.EnvironmentIndex) : Declared;

    /// <summary>The model with a field for the base and one for each share, besides the integer. Its objects are interpreted.</summary>
    public static Behaviour Keep(Behaviour behaviour, Count count) => InOneStep(new Shares(behaviour, count, keepsInteger: true).Run());

    /// <summary>The same with the base in place of the integer. Code that needs the integer first adds up the shares.</summary>
    public static Behaviour Replace(Behaviour behaviour, Count count) => new Shares(behaviour, count, keepsInteger: false).Run();

    /// <summary>Interpreted objects have no real async methods to resume. Only fairness needs to know which steps belong to one.</summary>
    public static Behaviour InOneStep(Behaviour behaviour) => Integers.WithRoutines(behaviour, routine => routine with { Place = null });

    /// <summary>Not if an agent's sync action stores the integer: that is a fault, and a change of its own share would be none.</summary>
    public static bool CanKeep(Behaviour behaviour, Count count)
    {
        var (model, program) = (behaviour.Shape, behaviour.Program!);
        var syncs = model.Templates.Zip(program.Components).SelectMany(each => each.First.Routines.Zip(each.Second.Routines))
            .Where(routine => routine.First.Kind == RoutineKind.Sync).Select(routine => routine.Second);
        var pass = new Shares(behaviour, count, keepsInteger: true);
        return program.Components.All(component => component.Constructor is not null)
            && !RangeProof.CanHideFaults(behaviour)
            && !pass.CodeOf(program.Reachable(syncs, [])).Any(code => code is Store store && pass.IsInteger(store.Place));
    }

    static Sequence InOrder(params Code[] items) => new(new(items));

    static Compute Plus(Code left, Code right) => new(Operator.Add, Long, IsChecked: false, left, right);

    static Compute Plus(Place place, long amount) => Plus(new Load(place), new Number(amount));

    static Compare Is(Relation relation, Code left, Code right) => new(relation, IsUnsigned64: false, left, right);

    IEnumerable<Code> CodeOf(IEnumerable<int> procedures) =>
        procedures.SelectMany(each => program.Procedures[each].Body.SelfAndDescendants());

    bool IsInteger(Place? place) => place is Field field && (field.Component, field.Index) == (model.EnvironmentIndex, count.Field);

    Field PartOf(Code owner, int component) => new(owner, component, model.Component(component).Fields.Count);

    Behaviour Run()
    {
        var (shared, share) = (model.Environment!, new Member(count.Part, new IntegerDomain(0, count.Most)) { IsHidden = true });

        // To see the base is not to see the integer.
        var fields = keepsInteger
            ? shared.Fields.Append(new Member(count.Part, shared.Fields[count.Field].Domain))
            : shared.Fields.Select((field, index) => index == count.Field ? field with { IsVisible = false } : field);
        var shape = model with
        {
            Templates = model.Templates.Select(template => template with { Fields = new([.. template.Fields, share]) }).ToValueList(),
            Environment = shared with { Fields = fields.ToValueList() },
        };
        var rewritten = program with { Registers = sum.Index + 1, Procedures = program.Procedures.Select(Rewrite).ToValueList() };
        var derived = new Behaviour(new TransitionSystem(shape), each => new InterpretedObjects(rewritten, each), null, _ => rewritten);
        return Integers.ReachingAll(derived);
    }

    Procedure Rewrite(Procedure procedure, int index)
    {
        int constructed = program.Components.FindIndex(component => component.Constructor == index);
        bool isEntry = program.Components.Any(component => component.Propositions.Contains(index)
            || component.Routines.Any(routine => routine?.Body == index || routine?.Guard == index));
        bool needsSum = isEntry && !keepsInteger
            && CodeOf(program.Reachable([], [index])).Any(code => IsInteger(IntegerFlow.PlaceOf(code)));
        var body = Rewrite(procedure.Body);
        return procedure with
        {
            Body = constructed == model.EnvironmentIndex ? InOrder(new Store(sum, new Number(null)), body, AllInBase(new Load(Integer)))
                : constructed >= 0 ? InOrder(body, new Store(PartOf(new Self(), constructed), new Number(0)))
                : needsSum ? InOrder(new Store(sum, AddUp()), body)
                : body,
        };
    }

    Code Rewrite(Code code) => code.Map(Rewrite) switch
    {
        Load { Place: Field field } when IsInteger(field) => InOrder(field.Owner, new Load(Integer)),
        Store { Place: Field field } store when IsInteger(field) => InOrder(
            field.Owner,
            new Store(after, store.Value),
            new Store(before, new Load(Integer)),
            new Store(Integer, new Load(after)),
            Book(-count.Most),
            new Load(after)),
        var other => other,
    };

    /// <summary>An agent is counted once for each unit of its share.</summary>
    Code AddUp()
    {
        var direction = count.Sign > 0 ? Operator.Add : Operator.Subtract;
        Code total = new Load(Base);
        for (int template = 0; template < model.Templates.Count; template++)
        {
            for (int unit = 1; unit <= count.Most; unit++)
            {
                var hasUnit = Is(Relation.GreaterOrEqual, new Load(PartOf(new Load(agent), template)), new Number(unit));
                total = Plus(total, ForAll(SweepKind.Count, template, hasUnit)) with { Operator = direction };
            }
        }

        return total;
    }

    Store AllInBase(Code value) => new(Base, value);

    Sweep ForAll(SweepKind kind, int template, Code body) => new(kind, new([template]), new([]), agent.Index, body);

    /// <summary>Tries each small change from one on. Any other leaves all of the integer in the base.</summary>
    Code Book(int change)
    {
        if (change <= count.Most)
        {
            var isThat = Is(Relation.Equal, new Load(after), Plus(before, change * count.Sign));
            return new Conditional(isThat, change == 0 ? InOrder() : Book(change, template: 0), Book(change + 1));
        }

        var sweeps = Enumerable.Range(0, model.Templates.Count)
            .Select(template => ForAll(SweepKind.ForEach, template, new Store(PartOf(new Load(agent), template), new Number(0))));
        return InOrder([AllInBase(new Load(after)), .. sweeps]);
    }

    /// <summary>Books a change for a caller of this template or a later one, or else for the environment.</summary>
    Code Book(int change, int template)
    {
        var inBase = new Store(Base, Plus(Base, change * count.Sign));
        if (template == model.EnvironmentIndex)
            return inBase;
        var share = PartOf(new Self(), template);
        var hasRoom = change > 0
            ? Is(Relation.LessOrEqual, Plus(share, change), new Number(count.Most))
            : Is(Relation.GreaterOrEqual, Plus(share, change), new Number(0));
        return new Conditional(
            Is(Relation.Equal, new FactOf(AgentFact.Template, new Self()), new Number(template)),
            new Conditional(hasRoom, new Store(share, Plus(share, change)), inBase),
            Book(change, template + 1));
    }
}
