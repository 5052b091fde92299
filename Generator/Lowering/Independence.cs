using PiisDsl.Generator.Lowering.Awaits;
using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering;

/// <summary>
/// Decides whether the rounds of a change can run in any order, and each without the others. They can if what one round writes is told by
/// that round's keys, and no other round can reach it. All that the round can call must have been lowered.
/// </summary>
internal sealed class Independence
{
    readonly Linker linker;
    readonly Code round;
    readonly List<Code> nodes;
    readonly ILookup<int, Code> definitions;

    public Independence(Linker linker, Code round)
    {
        (this.linker, this.round) = (linker, round);
        nodes = [.. linker.RunBy(round)];
        var stores = nodes.OfType<Store>()
            .Concat(nodes.OfType<Invoke>().SelectMany(call => linker.Procedures[call.Procedure].Take(call)).Cast<Store>());
        definitions = (from store in stores
                       where store.Place is Register
                       from cell in linker.Registers.CellsAt((Register)store.Place)
                       select (Cell: cell, store.Value)).ToLookup(each => each.Cell, each => each.Value);
    }

    /// <summary>No jump or await ends the round early, and so all rounds with it.</summary>
    public bool RunsToItsEnd => !Continuations.BlocksLeftBy(round).Any() && !nodes.Exists(node => Suspension.IndexOf(node) is not null);

    /// <param name="keys">The registers that tell one round from another.</param>
    /// <param name="excepted">Agents whom no round is about.</param>
    public bool KeepsToItsKeys(IReadOnlyList<int> keys, IReadOnlyList<Code> excepted)
    {
        var written = nodes.OfType<Store>().Select(store => store.Place).OfType<Field>().Distinct().ToList();
        var accessed = nodes.OfType<Load>().Select(load => load.Place).OfType<Field>().Distinct().Concat(written).ToList();
        return written.TrueForAll(write => accessed.TrueForAll(access => !MayOverlap(write, access) || AreApart(write, access)));

        bool AreApart(Field write, Field access)
        {
            var pairs = IndexesOf(write).Zip(IndexesOf(access), (one, other) => (Written: one, Accessed: other)).ToList();
            return keys.All(key => pairs.Exists(
                pair => IsRegister(pair.Written, key) && (IsRegister(pair.Accessed, key) || excepted.Contains(pair.Accessed))));
        }
    }

    /// <summary>An enumerator throws once an item has been added, also one that was there before.</summary>
    public bool RemovesAndAdds(Storage collection) => nodes.OfType<Store>()
        .Where(store => store.Place is Field field
        && collection.Starts.Any(start => MayOverlap(field, new Field(field.Owner, start.Component, start.Index, collection.Offset))))
        .GroupBy(store => store.Value is Number { Value: 0 })
        .Count() > 1;

    static bool IsRegister(Code code, int register) => code is Load { Place: Register { Offset: null } place } && place.Index == register;

    bool MayOverlap(Field one, Field other) => one.Component == other.Component
        && (one.Offset is null && other.Offset is null ? one.Index == other.Index : MemberOf(one) == MemberOf(other));

    int MemberOf(Field field) => linker.Model.Components[field.Component].Fields.Last(member => member.Offset <= field.Index).Offset;

    IEnumerable<Code> IndexesOf(Field field) => (field.Keys ?? ValueList<Code>.Empty).Prepend(field.Owner).Select(code => Source(code, []));

    /// <summary>What a value is a copy of, however often it was passed on within the round.</summary>
    Code Source(Code code, HashSet<int> underWay)
    {
        if (code is Sequence { Items: [.., var last] })
            return Source(last, underWay);
        if (code is not Load { Place: Register { Offset: null, Index: var register } } || !underWay.Add(register))
            return code;
        var sources = definitions[register].Select(value => Source(value, underWay)).Distinct().ToList();
        underWay.Remove(register);
        return sources is [Self or Load { Place: Register }] ? sources[0] : code;
    }
}
