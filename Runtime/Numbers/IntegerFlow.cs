using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Proofs;
using PiisDsl.Symbolic;

namespace PiisDsl.Numbers;

/// <summary>
/// Follows the integers without a range through a step program, whatever the order of its steps. What it finds guides the guesses and words
/// the verdict. No proof rests on it.
/// </summary>
internal sealed class IntegerFlow
{
    // Among the sources of a value, this says that it may be new: a sum, a count or a choice.
    const string Computed = "";

    readonly ModelShape model;
    readonly StepProgram program;
    readonly HashSet<int> called;
    readonly HashSet<int> shared;
    readonly Dictionary<string, HashSet<string>> sources = [];
    int procedure;
    bool hasChanged;
    StatementMark? statement;

    public IntegerFlow(Behaviour behaviour)
    {
        (model, program) = (behaviour.Shape, behaviour.MarkedProgram!);
        called = [.. program.Procedures.SelectMany(each => each.Body.SelfAndDescendants()).OfType<Invoke>().Select(call => call.Procedure)];
        var placesOfCalled = called.SelectMany(index => program.Procedures[index].Body.SelfAndDescendants()).Select(PlaceOf);
        shared = [.. placesOfCalled.OfType<Register>().Select(register => register.Index)];
        NoteChoices();
        do
        {
            hasChanged = false;
            for (procedure = 0; procedure < program.Procedures.Count; procedure++)
            {
                statement = null;
                Add($"result {procedure}", Evaluate(program.Procedures[procedure].Body));
            }
        }
        while (hasChanged);
    }

    /// <summary>The numbers with which the integers are compared, or that are added to them or stored in them.</summary>
    public SortedSet<long> Constants { get; } = [];

    /// <summary>By integer, the first statement that gives it a new value.</summary>
    public Dictionary<string, IntegerUse> Changes { get; } = [];

    /// <summary>By integer, the first statement that does more with it than to copy it, to compare it or to add a number.</summary>
    public Dictionary<string, IntegerUse> Obstacles { get; } = [];

    /// <summary>By integer, a number whose remainder tells the small remainders and the low bits that the code takes of it.</summary>
    public Dictionary<string, int> Moduli { get; } = [];

    /// <summary>It can get values other than constants and those of fields with a range.</summary>
    public bool MayGrow(string integer) => Of(integer).Contains(Computed);

    /// <summary>The integers whose values, or sums of whose values, can get into one.</summary>
    public IEnumerable<string> SourcesOf(string integer) => Of(integer).Where(source => source != Computed);

    public static Place? PlaceOf(Code code) => (code as Load)?.Place ?? (code as Store)?.Place;

    static bool HasIntegers(HashSet<string> value) => value.Any(source => source != Computed);

    void NoteChoices()
    {
        foreach (var (component, entries) in model.Components.Zip(program.Components))
        {
            foreach (var (routine, entry) in component.Routines.Zip(entries.Routines).Where(pair => pair.Second is not null))
            {
                var parameters = program.Procedures[procedure = entry!.Body].Parameters;
                foreach (var (_, register) in routine.Choices.Zip(parameters).Where(pair => pair.First.Domain.IsUnbounded))
                    Add(NameOf(register), [Computed]);
            }
        }
    }

    HashSet<string> Of(string place) => sources.GetValueOrDefault(place) ?? [];

    void Add(string place, HashSet<string> value)
    {
        if (value.IsSubsetOf(Of(place)))
            return;
        sources[place] = [.. Of(place), .. value];
        hasChanged = true;
    }

    // Procedures that nobody calls use the same registers for different things.
    string NameOf(int register) => called.Contains(procedure) || shared.Contains(register) ? $"{register}" : $"{register} of {procedure}";

    string? NameOf(Place place) => place switch
    {
        Field field when model.Component(field.Component) is var owner && owner.Fields[field.Index] is var member =>
            member.Domain.IsUnbounded ? Integers.NameOf(owner, member) : null,
        _ => NameOf(place.Index),
    };

    HashSet<string> Evaluate(Code code)
    {
        statement = code.Mark is { } mark && program.Marks[mark] is StatementMark latest ? latest : statement;
        var children = code.Children();
        List<HashSet<string>> operands = [.. children.Select(Evaluate)];
        if (code is Compare or Compute && operands.Exists(operand => operand.Count > 0))
            Constants.UnionWith(children.OfType<Number>().Select(number => number.Value).OfType<long>());
        if (PlaceOf(code)?.Offset is { } offset)
            Note(Obstacles, Evaluate(offset), "is used as an index");
        return code switch
        {
            Load { Place: Field } load => NameOf(load.Place) is { } integer ? [integer, .. Of(integer)] : [],
            Load load => Of(NameOf(load.Place)!),
            Store store => Assign(store, operands[^1]),
            Sequence => operands.LastOrDefault() ?? [],
            Conditional => [.. operands[1], .. operands[2]],
            Invoke invoke => Call(invoke, operands),
            Compute compute => Calculate(compute, operands[0], operands[1]),
            Cast { To: { IsSigned: true, Bits: >= 32 } } => operands[0],
            Cast => Note(Obstacles, operands[0], "is cast to a narrower or unsigned type"),
            Sweep { Kind: SweepKind.Count } => [Computed],
            _ => [],
        };
    }

    HashSet<string> Assign(Store store, HashSet<string> value)
    {
        if (NameOf(store.Place) is not { } place)
            return Note(Obstacles, value, "is stored in a field with a range");
        Add(place, value);
        if (store is { Place: Field, Value: Number { Value: { } constant } })
            Constants.Add(constant);
        if (store.Place is Field && value.Count > 0)
            Note(Changes, [place], "is set");
        return value;
    }

    HashSet<string> Call(Invoke invoke, List<HashSet<string>> arguments)
    {
        foreach (var (register, argument) in program.Procedures[invoke.Procedure].Parameters.Zip(arguments))
            Add($"{register}", argument);
        return Of($"result {invoke.Procedure}");
    }

    HashSet<string> Calculate(Compute compute, HashSet<string> left, HashSet<string> right)
    {
        HashSet<string> both = [.. left, .. right];
        if (ModulusOf(compute) is { } modulus)
            NoteModulus(left, modulus);
        else if (compute.Operator is not (Operator.Add or Operator.Subtract))
            Note(Obstacles, both, "takes part in arithmetic other than + and -");
        else if (compute.Operator == Operator.Add && HasIntegers(left) && HasIntegers(right))
            Note(Obstacles, both, "is part of a sum of two integers without a range");
        return both.Count == 0 || compute.Operator is Operator.Remainder or Operator.And ? [] : [.. both, Computed];
    }

    static int? ModulusOf(Compute compute) => compute switch
    {
        { Operator: Operator.Remainder, Right: Number { Value: > 0 and <= Origin.LargestModulus and long divisor } } => (int)divisor,
        { Operator: Operator.And, Right: Number { Value: > 0 and <= Origin.LargestModulus / 2 and long mask } } =>
            1 << Domain.BitLength((ulong)mask),
        _ => null,
    };

    void NoteModulus(HashSet<string> value, int modulus)
    {
        foreach (string integer in value)
        {
            int known = Moduli.GetValueOrDefault(integer, 1);
            Moduli[integer] = Enumerable.Range(1, Origin.LargestModulus).FirstOrDefault(each => each % known + each % modulus == 0, known);
        }
    }

    HashSet<string> Note(Dictionary<string, IntegerUse> uses, HashSet<string> value, string what)
    {
        foreach (string integer in value.Where(source => source != Computed))
            uses.TryAdd(integer, new IntegerUse(integer, what, statement));
        return value;
    }
}
