using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Library;

/// <summary>A set is a bool for each item that it could have. The keys of a dictionary are a set too.</summary>
internal sealed class Sets(MethodTranslation translation) : Translator(translation)
{
    static Layout KeyOf(Storage set) => ((KeyedLayout)set.Layout).Key;

    /// <summary>The variable that says whether it has a key.</summary>
    public Storage Has(Storage set, Code[] key) => Scans.Entry(set, KeyOf(set), key, Layouts.Boolean, cell: 0);

    public Bag KeysOf(Storage set) =>
        new(set, KeyOf(set), (key, next) => Both(Has(set, key).Load(), Steps.Scoped(() => next(Scans.ValueOf(key, KeyOf(set))))), Steps);

    /// <summary>Null for a method that is no more than a query.</summary>
    public Code[]? TryLower(Storage set, IInvocationOperation call) => (call.TargetMethod.Name, call.Arguments) switch
    {
        ("Add" or "Remove" or "Contains" or "Clear", _) => TryCall(set, call.TargetMethod.Name, Calls.Arguments(call.Arguments)),
        ("RemoveWhere", [var test]) =>
            [RemoveWhere(set, Sequences.FunctionOf(test), isCounted: call.Parent is not IExpressionStatementOperation)],
        ("UnionWith" or "ExceptWith" or "IntersectWith", [var other]) => [Combine(set, call.TargetMethod.Name, other.Value)],
        ("IsSubsetOf" or "IsSupersetOf" or "SetEquals" or "Overlaps", [var other]) => [Compare(set, call.TargetMethod.Name, other.Value)],
        _ => null,
    };

    public Code[]? TryCall(Storage set, string method, Binding[] arguments)
    {
        var key = arguments is [var item] ? Scans.KeyOf(Steps.Read(item), KeyOf(set)) : null;
        return (method, key) switch
        {
            ("Contains", not null) => [Has(set, key).Load()],
            ("Add", not null) => [Both(Not(Has(set, key).Load()), Steps.Write(Has(set, key), [One])[0])],
            ("Remove", not null) => [Remove(set, key)],
            ("Clear", null) => [Steps.Scoped(() => Steps.Assign(set, Layouts.DefaultOf(set.Layout)))],
            _ => null,
        };
    }

    /// <summary>Gives whether the key was there.</summary>
    public Code Remove(Storage set, Code[] key) => Both(Has(set, key).Load(), InOrder(Steps.Write(Has(set, key), [Zero])[0], One));

    /// <summary>Makes a set the union of others, which it may be one of.</summary>
    public void Assign(Storage set, IEnumerable<IOperation> sources)
    {
        var tests = sources.Select(source => MembershipIn(source, set)).ToList();
        Steps.Emit(Scans.Change(KeysOf(set), key => Steps.Write(Has(set, key), [AnyOf([.. tests.Select(has => has(key))])])[0]));
    }

    Code RemoveWhere(Storage set, Closure test, bool isCounted)
    {
        var doomed = KeysOf(set).Where(item => Sequences.Passes(test, item));
        var count = isCounted ? Steps.Pin(Scans.Count(doomed), Layouts.Integer) : Zero;
        return InOrder(Scans.Change(doomed, key => If(doomed.Has(key), Steps.Write(Has(set, key), [Zero])[0])), count);
    }

    Code Combine(Storage set, string method, IOperation source)
    {
        if (method == "IntersectWith")
        {
            var isKept = MembershipIn(source, set);
            return Scans.Change(KeysOf(set), key => If(Not(isKept(key)), Remove(set, key)));
        }

        var items = Sequences.ItemsOf(source);
        if (!Layouts.AreCongruent(items.Layout, Here.LayoutOf(KeyOf(set).Type)))
            throw Here.Unsupported(source);
        return Sequences.ForEach(items, item => TryCall(set, method == "UnionWith" ? "Add" : "Remove", [item])![0]);
    }

    Code Compare(Storage set, string method, IOperation source)
    {
        var other = Sequences.ItemsOf(source) is { Bag: { IsSummary: false, AreKeysItems: true } bag } items
            && items.Layout.Type.IsSameAs(KeyOf(set).Type)
            ? bag
            : throw Here.Unsupported(source);
        var own = KeysOf(set);
        return method switch
        {
            "IsSubsetOf" => Not(HasKeyOutside(own, other)),
            "IsSupersetOf" => Not(HasKeyOutside(other, own)),
            "SetEquals" => Not(Either(HasKeyOutside(own, other), HasKeyOutside(other, own))),
            _ => Scans.Run(SweepKind.Any, own, key => Both(own.Has(key), other.Has(key))),
        };

        Code HasKeyOutside(Bag one, Bag another) => Scans.Run(SweepKind.Any, one, key => Both(one.Has(key), Not(another.Has(key))));
    }

    /// <summary>
    /// The test for the items of another set, or for the keys of a dictionary, all of which the given set must have room for.
    /// </summary>
    Func<Code[], Code> MembershipIn(IOperation source, Storage set) =>
        Sequences.ItemsOf(source) is { Bag: { IsSummary: false, AreKeysItems: true } bag }
        && Flattening.OfChoice("", bag.Key).Equals(Flattening.OfChoice("", KeyOf(set)))
            ? bag.Has
            : throw Here.Unsupported(source);
}
