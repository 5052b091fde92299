using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Lemmas;
using PiisDsl.Proofs;
using PiisDsl.Running;

namespace PiisDsl.Numbers;

/// <summary>What each integer of a model is taken for, from its code and from some random runs.</summary>
internal sealed class Hypothesis
{
    // The runs have a few more agents than the goal names.
    const int MoreAgents = 3;
    const int Runs = 10;
    const int Attempts = 120;

    const int MostValuesOfRange = 8;
    const int MostBasesInRun = 2;
    const int SampledValues = 60;
    const int LargestExact = 16;
    const long LargestMark = 1L << 40;

    /// <summary>The shares to try, with the sign of a count's first change taken for 1.</summary>
    static readonly (int Sign, int Most)[] Shapes = [(1, 1), (-1, 1), (1, 2), (-1, 2), (1, 4), (-1, 4)];

    readonly Behaviour declared;
    readonly Goal goal;
    readonly Job job;
    readonly IntegerFlow flow;

    /// <summary>By integer, its values in the runs, the earliest first.</summary>
    readonly ILookup<string, long> seen;

    public Hypothesis(Behaviour behaviour, Goal goal, Job job)
    {
        (declared, this.goal, this.job, flow) = (behaviour, goal, job, new IntegerFlow(behaviour));
        var walker = WalkerOf(behaviour);
        var runs = walker.Runs(Runs, Attempts);
        seen = runs.SelectMany(run => run).SelectMany(walker.ValuesIn).DistinctBy(each => (each.Window.Name, each.Value))
            .ToLookup(each => each.Window.Name, each => each.Value);
        Counts = [.. Candidates().Select(candidate => CountOf(candidate, runs)).OfType<Count>()];
    }

    public List<Count> Counts { get; }

    /// <summary>The model with the shares of its counts.</summary>
    public Behaviour WithShares => field ??= Counts.Aggregate(declared, Shares.Keep);

    /// <summary>For the comparison of the step program with the real code.</summary>
    public Behaviour InWindows => Probe.FirstWindows(declared, goal, job).Open;

    /// <summary>The differences that may matter: small ones, and those around the constants that the integers meet.</summary>
    public Scale Scale
    {
        get
        {
            long[] sizes = [.. Constants.Select(Math.Abs).Order()];
            return new Scale([1, .. sizes, .. sizes.Select(size => size + 1), .. sizes.Select(size => size - 1)]);
        }
    }

    public IntervalDomain Intervals
    {
        get
        {
            long[] near = [0, .. Constants.Where(constant => Math.Abs(constant) <= LargestExact)];
            return new IntervalDomain(near.Min(), near.Max());
        }
    }

    IEnumerable<long> Constants
    {
        get
        {
            var inGoal = goal.Comparisons().Where(atom => atom.Left.DomainOf(declared.Shape) is IntegerDomain)
                .Select(atom => atom.Constant);
            return inGoal.Concat(flow.Constants.Select(constant => (decimal?)constant)).OfType<decimal>()
                .Where(constant => Math.Abs(constant) < LargestMark).Select(constant => (long)constant);
        }
    }

    /// <summary>All code has been read, no integer shapes a collection, and no constant of the goal would pass for a stamp.</summary>
    public static bool Suits(Behaviour behaviour, Goal goal) => behaviour.IsLowered(goal.Readings)
        && !Integers.AreKeysIn(behaviour.Shape) && !Integers.LengthsOf(behaviour.Shape).Any()
        && !goal.Has(node => node is Literal { Atom.Constant: < long.MinValue or > long.MaxValue });

    /// <summary>Sets of integers that may stay in a range, the boldest first.</summary>
    public List<HashSet<string>> Ranged()
    {
        string[] all = RangeProof.CanHideFaults(declared) ? [] : [.. Integers.FieldsOf(declared.Shape).Where(integer => !IsCount(integer))];
        HashSet<string> constant = [.. all.Where(integer => !flow.MayGrow(integer))];
        HashSet<string> steady = [.. all.Where(integer => flow.SourcesOf(integer).Append(integer).All(IsSteady)), .. constant];
        return steady.SetEquals(constant) || Integers.AreChosenIn(declared.Shape) ? [constant] : [steady, constant];

        bool IsSteady(string integer) => seen[integer].Count() <= MostValuesOfRange && !IsCount(integer);
    }

    /// <summary>The window of one that is taken to stay in a range.</summary>
    public WindowDomain RangeOf(string integer)
    {
        var values = flow.SourcesOf(integer).Append(integer).SelectMany(source => seen[source]).Union(flow.Constants).Union([0]);
        return new WindowDomain(integer, values.Order().ToValueList(), IsOpen: false);
    }

    public StampDomain StampOf(string integer) => new(flow.Moduli.GetValueOrDefault(integer, 1));

    /// <summary>The values to which some stamps keep in a system that is sampled.</summary>
    public ValueList<long> SampledWindow(IEnumerable<string> stamps)
    {
        var earliest = stamps.SelectMany(stamp => seen[stamp].Index()).OrderBy(each => each.Index).Select(each => each.Item).Distinct();
        var walker = WalkerOf(declared);
        var atStart = walker.Starts().SelectMany(walker.ValuesIn).Select(each => each.Value);
        return Windows.Filled([.. earliest.Take(SampledValues).Union(atStart).Union([0]).Order()], 0, SampledValues).ToValueList();
    }

    /// <param name="others">What a method takes those for that are neither counts nor in a range.</param>
    public List<IntegerRole> Roles(HashSet<string> ranged, IntegerKind others) =>
    [
        .. from integer in Integers.FieldsOf(declared.Shape)
           select new IntegerRole(integer, ranged.Contains(integer) ? IntegerKind.Range : IsCount(integer) ? IntegerKind.Count : others),
        .. from choice in Integers.ChoicesOf(declared.Shape) select new IntegerRole(choice, others),
    ];

    /// <inheritdoc cref="Roles" path="/param"/>
    public IntegersUnproved Unproved(IntegerKind others)
    {
        var roles = Roles(Ranged()[^1], others);
        var open = roles.Where(role => role.Kind != IntegerKind.Range).OrderByDescending(role => role.Kind).Select(role => role.Name);
        var uses = open.Select(flow.Obstacles.GetValueOrDefault).Concat(open.Select(flow.Changes.GetValueOrDefault));
        return new IntegersUnproved(roles, uses.FirstOrDefault(use => use is not null));
    }

    bool IsCount(string integer) => Counts.Exists(count => count.Name == integer);

    Walker WalkerOf(Behaviour behaviour) => new(
        new ActiveModel(Windows.Of(behaviour, goal).Open, job), Sizes.Growing(behaviour.Shape, goal.Smallest).Take(1 + MoreAgents).Last());

    /// <summary>The plain integers of the environment that are computed from themselves.</summary>
    IEnumerable<Count> Candidates() =>
        from field in declared.Shape.Environment?.Fields.Index() ?? []
        where field.Item is { Domain: { IsUnbounded: true, IsNullable: false }, Presence: null } && !field.Item.Name.Contains('[')
        let count = new Count(Integers.NameOf(declared.Shape.Environment!, field.Item), field.Index)
        where flow.MayGrow(count.Name) && flow.SourcesOf(count.Name).Contains(count.Name) && Shares.CanKeep(declared, count)
        select count;

    /// <summary>A count goes both ways. It gets the smallest shares with which its base hardly moves, if there are any.</summary>
    Count? CountOf(Count candidate, List<List<long?[][]>> runs)
    {
        var steps = runs.Select(run => run.ConvertAll(state => state[0][candidate.Field])).SelectMany(run => run.Zip(run.Skip(1)));
        int[] changes = [.. steps.Select(step => Nullable.Compare(step.Second, step.First)).Except([0])];
        foreach (var (sign, most) in changes.Length == 2 ? Shapes : [])
        {
            var count = candidate with { Sign = sign * changes[0], Most = most };
            var model = Shares.Keep(declared, count);
            int field = count.PartIn(model.Shape.Environment!);
            var bases = WalkerOf(model).Runs(Runs, Attempts).ConvertAll(run => run.Select(state => state[0][field]!.Value).ToHashSet());
            if (bases.TrueForAll(ofRun => ofRun.Count <= MostBasesInRun))
                return count with { Bases = bases.SelectMany(ofRun => ofRun).Distinct().Order().ToValueList() };
        }

        return null;
    }
}
