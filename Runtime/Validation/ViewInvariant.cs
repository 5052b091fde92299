using PiisDsl.Bdd;
using PiisDsl.Language.Models;
using PiisDsl.Symbolic;

namespace PiisDsl.Validation;

/// <summary>Sets of views that no reachable state of a family of systems has.</summary>
/// <param name="Order">Says where the fields of a view lie. Its manager may be gone.</param>
internal sealed record ForbiddenViews(Family Family, VariableOrder Order, Circuit Sets);

/// <summary>The invariant of a cutoff, of views or of lemmas: each system is in a family, and shows none of its forbidden views.</summary>
internal sealed class ViewInvariant(List<ForbiddenViews> families) : IInvariant
{
    const int ViewsPerState = 4;

    readonly Random random = new(0);

    /// <summary>It looks at a few views, and at others each time.</summary>
    public bool Allows(Population population, long?[][] state)
    {
        if (families.Find(views => views.Family.Has(population.Agents)) is not { } forbidden)
            return false;
        for (int count = 0; count < ViewsPerState; count++)
        {
            if (!Allows(forbidden, population, state, PickView(forbidden.Order.Population, population)))
                return false;
        }

        return true;
    }

    /// <param name="picked">For each member of the view, which member of the system it is.</param>
    static bool Allows(ForbiddenViews forbidden, Population population, long?[][] state, int[] picked)
    {
        var order = forbidden.Order;
        bool[] view = new bool[order.Window.End];
        foreach (var block in order.Members)
        {
            for (int field = 0; field < block.Layout.Fields.Length; field++)
            {
                if (field != block.Layout.LastWriter)
                    Write(block, field, CodeOf(block.Layout.Fields[field], ValueOf(block, field)));
            }
        }

        // Real objects do not keep their last writer, so any will do.
        if (order.Environment is not { Layout.LastWriter: { } lastWriter } environment)
            return !forbidden.Sets.AnyHolds(view);
        return Enumerable.Range(0, environment.Layout.Fields[lastWriter].Targets!.Length + 2).Any(code =>
        {
            Write(environment, lastWriter, (ulong)code);
            return !forbidden.Sets.AnyHolds(view);
        });

        long? ValueOf(VariableBlock block, int field) => block.Layout.FactAt(field) is { } fact
            ? population.FactOf(fact, picked[block.Index])
            : state[picked[block.Index]][block.Layout.InView.EntryAt(field) is { } entry ? FieldOf(entry, block.Component) : field];

        int FieldOf(Entry entry, int component) =>
            population.Shape.Component(component).Fields.Count + population.EntriesOf(component).IndexOf(entry, picked);

        // The code after those of the view's own agents stands for all others.
        ulong CodeOf(FieldLayout field, long? value) =>
            field.Targets is null || value is null ? field.CodeOf(value)
            : Array.IndexOf(picked, (int)value) is >= 0 and int member ? field.CodeOf(member)
            : (ulong)field.Targets.Length + 1;

        void Write(VariableBlock block, int field, ulong code)
        {
            int[] offsets = block.Layout.Fields[field].Offsets;
            for (int bit = 0; bit < offsets.Length; bit++)
                view[block.LevelAt(offsets[bit])] = ((code >> bit) & 1) != 0;
        }
    }

    /// <summary>The environment, and of each template a random subsequence of its agents.</summary>
    int[] PickView(Population view, Population system)
    {
        int[] picked = new int[view.Count];
        for (int template = 0; template < view.Agents.Length; template++)
        {
            for (int number = 0, taken = 0; taken < view.Agents[template]; number++)
            {
                if (random.Next(system.Agents[template] - number) < view.Agents[template] - taken)
                    picked[view.MemberOf(template, taken++)] = system.MemberOf(template, number);
            }
        }

        return picked;
    }
}
