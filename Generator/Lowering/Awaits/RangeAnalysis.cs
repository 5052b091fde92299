using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering.Awaits;

/// <summary>
/// Bounds each register at each suspension, by abstract interpretation on intervals (Cousot and Cousot, 1977). A loop is widened to the
/// constants of the code, and then narrowed once. A bound that is too tight would show as a fault, never as a wrong "holds".
/// </summary>
internal sealed class RangeAnalysis(Linker linker, Allowance visits)
{
    const int RoundsBeforeWidening = 3;
    const int DeepestCall = 8;

    readonly SortedSet<long> thresholds = [long.MinValue, long.MaxValue];
    readonly FieldRanges fields = new(linker.Model.Shape);
    readonly List<int> activeCalls = [];

    /// <summary>What reaches the end of each open block, and each suspension, by the label of the exit.</summary>
    Dictionary<int, Valuation?> arrivals = [];
    Valuation? current;

    /// <summary>A second run uses what the first has learnt of fields, and its bounds hold only for steps that are no faults.</summary>
    public void Run(Code body, IEnumerable<RegisterGroup> arguments)
    {
        fields.TrustFinalReads([.. arrivals.Where(arrival => arrival.Key < 0).Select(arrival => arrival.Value!)]);
        (arrivals, current) = ([], new Valuation([]));
        foreach (var group in arguments)
        {
            for (int cell = 0; cell < group.Layout.Width; cell++)
                current[group.First + cell] = Bounded(group.Cells[cell].Domain);
        }

        Evaluate(body);
    }

    public Interval At(int suspension, int register) => ArrivalAt(~suspension)?[register] ?? Interval.None;

    Valuation? ArrivalAt(int label) => arrivals.TryGetValue(label, out var arrival) ? arrival : null;

    Interval Evaluate(Code code)
    {
        if (current is null)
            return Interval.None;
        visits.Spend(1 + (current.Count / Limits.RegistersPerVisit));
        switch (code)
        {
            case Number number:
                return Noted(Interval.Of(number.Value));
            case Load load:
                return Read(load.Place);
            case Store store:
                return Write(store);
            case Sequence sequence:
                return sequence.Items.Aggregate(Interval.Of(0), (_, item) => Evaluate(item));
            case Conditional choice:
                return Branch(choice);
            case Block block:
                Evaluate(block.Body);
                current = Valuation.Join(current, ArrivalAt(block.Label));
                arrivals.Remove(block.Label);
                return Interval.Of(0);
            case Exit exit:
                arrivals[exit.Label] = Valuation.Join(ArrivalAt(exit.Label), current);
                current = Suspension.IndexOf(exit) is null ? null : current.WithoutFields();
                return Interval.Of(0);
            case Loop loop:
                Repeat(loop.Body);
                current = null;
                return Interval.None;
            case Sweep sweep:
                current[sweep.Register] = Interval.All;
                Repeat(sweep.Body);
                return sweep.Kind == SweepKind.Count ? new Interval(0, int.MaxValue) : Interval.Truth;
            case Scan scan:
                return Run(scan);
            case IsSummary or Guess:
                return code is Guess { IsCount: true } ? new Interval(0, int.MaxValue) : Interval.Truth;
            case NewGuid:
                return Interval.All with { MayBeNull = false };
            case Invoke invoke:
                return Call(invoke);
            case Throw or GiveUp:
                current = null;
                return Interval.None;
            case Compute compute:
                return Interval.Apply(compute, Evaluate(compute.Left), Evaluate(compute.Right));
            case Cast cast:
                return Evaluate(cast.Operand).CastTo(cast.To);
            case Self or SharedEnvironment or Compare or SameAgent or Precedes or FactOf:
                EvaluateAll(code.Children());
                return code is Compare or SameAgent or Precedes or FactOf { Fact: AgentFact.IsFirst } ? Interval.Truth : Interval.All;
            default:
                throw CodeTree.Unknown(code);
        }
    }

    Interval Run(Scan scan)
    {
        var keys = linker.Model.Shape.Component(scan.Component).Fields[scan.Field].Keys.Skip(scan.FirstKey)
            .Select(key => Bounded(key.Domain)).ToList();
        for (int key = 0; key < scan.Registers.Count; key++)
            current![scan.Registers[key]] = keys[key];
        Repeat(scan.Body);
        return scan.Kind == SweepKind.Some ? keys[0] : scan.Kind == SweepKind.Count ? new Interval(0, int.MaxValue) : Interval.Truth;
    }

    List<Interval> EvaluateAll(IEnumerable<Code> codes) => [.. codes.Select(Evaluate)];

    Interval Bounded(Domain domain) => Noted(Interval.Of(domain));

    Interval Noted(Interval interval)
    {
        if (interval.HasNumbers)
            thresholds.UnionWith(unchecked([interval.Min - 1, interval.Min, interval.Max, interval.Max + 1]));
        return interval;
    }

    Interval Read(Place place)
    {
        EvaluateAll(new Load(place).Children());
        if (current is not { } known)
            return Interval.None;
        return place is Field field
            ? Bounded(fields.DomainOf(field)).Join(fields.Read(field, known))
            : linker.Registers.CellsAt((Register)place).Aggregate(Interval.None, (all, cell) => all.Join(known[cell]));
    }

    Interval Write(Store store)
    {
        var value = EvaluateAll(store.Children())[^1];
        if (current is not null && store.Place is Register { Offset: null } register)
            current[register.Index] = value;
        else
            MayWrite(store.Place, value);
        return value;
    }

    void MayWrite(Place place, Interval value)
    {
        if (current is null)
            return;
        if (place is Field field)
            fields.Write(field, value, current);
        foreach (int cell in place is Register register ? linker.Registers.CellsAt(register) : [])
            current[cell] = current[cell].Join(value);
    }

    Interval Branch(Conditional choice)
    {
        var (whenTrue, whenFalse) = new RangeNarrowing(From).Split(current, choice.Test);
        var (first, second) = (From(whenTrue, choice.WhenTrue), From(whenFalse, choice.WhenFalse));
        current = Valuation.Join(first.After, second.After);
        return (first.After is null ? Interval.None : first.Value).Join(second.After is null ? Interval.None : second.Value);
    }

    (Valuation? After, Interval Value) From(Valuation? start, Code code)
    {
        current = start;
        var value = Evaluate(code);
        return (current, value);
    }

    /// <summary>Leaves what holds at the start of any round.</summary>
    void Repeat(Code body)
    {
        var entry = current!;
        var outerArrivals = arrivals;
        var head = entry;
        for (int round = 0; ; round++)
        {
            (arrivals, current) = ([], head.Clone());
            Evaluate(body);
            var next = head.Combine(current, round < RoundsBeforeWidening ? (one, other) => one.Join(other) : Widen);
            if (next.IsSameAs(head))
                break;
            head = next;
        }

        head = Valuation.Join(entry, current)!;
        (arrivals, current) = (outerArrivals, head.Clone());
        Evaluate(body);
        current = head;
    }

    Interval Widen(Interval earlier, Interval later)
    {
        var joined = earlier.Join(later);
        return !earlier.HasNumbers ? joined : joined with
        {
            Min = joined.Min < earlier.Min ? thresholds.GetViewBetween(long.MinValue, joined.Min).Max : joined.Min,
            Max = joined.Max > earlier.Max ? thresholds.GetViewBetween(joined.Max, long.MaxValue).Min : joined.Max,
        };
    }

    Interval Call(Invoke invoke)
    {
        var callee = linker.Procedures[invoke.Procedure];
        var arguments = EvaluateAll(invoke.Arguments);
        if (activeCalls.Contains(invoke.Procedure) || activeCalls.Count == DeepestCall)
        {
            var nodes = linker.RunBy(invoke).ToList();
            visits.Spend(nodes.Count);
            foreach (var store in nodes.OfType<Store>())
                MayWrite(store.Place, Interval.All);
            return Interval.All;
        }

        for (int index = 0; current is not null && index < arguments.Count; index++)
            current[callee.Parameters[index]] = arguments[index];
        activeCalls.Add(invoke.Procedure);
        var result = Evaluate(callee.Body!);
        activeCalls.RemoveAt(activeCalls.Count - 1);
        return result;
    }
}
