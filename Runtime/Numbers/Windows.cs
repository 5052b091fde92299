using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;

namespace PiisDsl.Numbers;

/// <summary>A window for each integer of a model that has no range. It never changes once it is made.</summary>
internal sealed class Windows
{
    // Every combination of choices is tried on real objects when a run is explained.
    const int MostCombinations = 1 << 12;
    const int MostChosenConstants = 8;
    const int FirstChoices = 4;

    /// <summary>The name of the window that all keys share.</summary>
    const string AnyKey = "a key";

    readonly Behaviour behaviour;
    readonly Dictionary<string, long[]> fields;

    /// <param name="choices">How many of the numbers nearest to 0 a choice may take, besides those next to a constant.</param>
    Windows(Behaviour behaviour, long[] constants, Dictionary<string, long[]> fields, int choices) =>
        (this.behaviour, Constants, this.fields, Choices) = (behaviour, constants, fields, choices);

    /// <summary>The numbers in the code and in the goal, the smallest in size first.</summary>
    public long[] Constants { get; }

    public int Choices { get; }

    /// <summary>The model as it was declared.</summary>
    public Behaviour Unbounded => behaviour;

    /// <summary>The model, in which a step may leave the windows.</summary>
    public Behaviour Open => field ??= Apply(isOpen: true);

    /// <summary>The model, in which it is a fault to leave them.</summary>
    public Behaviour Closed => field ??= Apply(isOpen: false);

    /// <summary>A choice could be given more values.</summary>
    public bool CanChooseMore => Integers.AreChosenIn(behaviour.Shape) && Choices < MostCombinations;

    public long[] this[string name] => fields[name];

    /// <summary>Each further item of a list multiplies its states, so its window has no values to spare.</summary>
    public bool IsLength(string name) => Integers.LengthsOf(behaviour.Shape).Contains(name);

    /// <summary>The narrowest, which hold 0 alone.</summary>
    public static Windows Of(Behaviour behaviour, Goal goal)
    {
        var inCode = (behaviour.Program?.Procedures ?? ValueList<Procedure>.Empty)
            .SelectMany(procedure => procedure.Body.SelfAndDescendants()).OfType<Number>().Select(number => (decimal?)number.Value);
        var inGoal = goal.Comparisons().Select(atom => atom.Constant);
        var constants = inCode.Concat(inGoal).OfType<decimal>().Where(value => value is > long.MinValue and < long.MaxValue)
            .Distinct().OrderBy(Math.Abs).Select(value => (long)value);
        var fields = Integers.FieldsOf(behaviour.Shape).Append(AnyKey).ToDictionary(name => name, _ => new long[] { 0 });
        return new Windows(behaviour, [.. constants], fields, FirstChoices);
    }

    /// <summary>The same with more values for some fields.</summary>
    public Windows With(IEnumerable<(string Name, IEnumerable<long> Values)> additions)
    {
        var wider = new Dictionary<string, long[]>(fields);
        foreach (var (name, values) in additions)
        {
            long[] all = [.. wider[name].Union(values).Order()];
            wider[name] = IsLength(name) ? UpTo(all[^1]) : Filled(all, wider[name][0]);
        }

        return new Windows(behaviour, Constants, wider, Choices);

        static long[] UpTo(long last) => [.. Enumerable.Range(0, (int)last + 1).Select(count => (long)count)];
    }

    public Windows With(Windows other) => With(other.fields.Select(window => (window.Key, window.Value.AsEnumerable())));

    public Windows WithMoreChoices() => new(behaviour, Constants, fields, CanChooseMore ? 2 * Choices : Choices);

    /// <summary>Values that lie close together become an interval, as long as its bits have room for beside null and beyond.</summary>
    public static long[] Filled(long[] values, long formerLeast, int leastSize = 0)
    {
        const int OtherCodes = 2;
        decimal span = (decimal)values[^1] - values[0] + 1;
        if (span > Math.Max((4 * values.Length) + 8, leastSize))
            return values;
        int size = (1 << Domain.BitLength((ulong)Math.Max(span, leastSize) + OtherCodes - 1)) - OtherCodes;
        long padding = size - (long)span;
        bool isFalling = values[0] < formerLeast && values[0] < -1;
        if (values[0] < long.MinValue + padding || values[^1] >= long.MaxValue - padding)
            return values;
        long least = isFalling ? values[0] - padding : values[0];
        return [.. Enumerable.Range(0, size).Select(distance => least + distance)];
    }

    Behaviour Apply(bool isOpen)
    {
        var ranged = Integers.Replace(behaviour, name => new WindowDomain(name, new(fields[name]), isOpen), (_, type) => ChoicesOf(type));
        return Integers.AreKeysIn(behaviour.Shape) ? Integers.ReplaceKeys(ranged, WindowOfKeys()) : ranged;
    }

    /// <summary>A key is most likely the value of a field, a choice or a constant.</summary>
    WindowDomain WindowOfKeys()
    {
        var chosen = Integers.AreChosenIn(behaviour.Shape) ? ChoicesOf(new(long.MinValue, long.MaxValue)).Values.ToArray() : [];
        var held = fields.Where(window => !IsLength(window.Key)).SelectMany(window => window.Value.Append(window.Value[^1] + 1));
        return new WindowDomain(AnyKey, held.Union(chosen).Union(Constants).Order().ToValueList(), IsOpen: false);
    }

    /// <summary>All choices of a type have one window, as a handler must take what its action does.</summary>
    public WindowDomain ChoicesOf(IntegerDomain type)
    {
        var routines = behaviour.Shape.Components.SelectMany(component => component.Routines);
        int room = routines.Min(routine => RoomForEach(routine.Choices));
        long[] nearest = [.. Enumerable.Range(0, Choices).Select(rank => rank % 4 == 3 ? -1L - (rank / 4) : rank - (rank / 4))];
        var nextToConstants = Constants.TakeLast(MostChosenConstants).SelectMany(value => new[] { value, value + 1, value - 1 });
        var values = nearest.Take(FirstChoices).Union(nextToConstants).Union(nearest).Where(value => type.TryEncode(value, out _));
        return new WindowDomain("a choice", values.Take(room).Order().ToValueList(), IsOpen: false);
    }

    static int RoomForEach(ValueList<Member> choices)
    {
        int unbounded = choices.Count(choice => choice.Domain.IsUnbounded);
        double others = choices.Aggregate(1.0, (product, choice) => choice.Domain.IsUnbounded ? product : product * choice.Domain.Count);
        return unbounded == 0 ? int.MaxValue : Math.Max(1, (int)Math.Pow(MostCombinations / others, 1.0 / unbounded));
    }
}
