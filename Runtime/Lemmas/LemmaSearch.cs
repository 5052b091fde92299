using PiisDsl.Bdd;
using PiisDsl.Relations;
using PiisDsl.Running;

namespace PiisDsl.Lemmas;

/// <summary>
/// Proves that some states of groups are unreachable, by finding lemmas that are inductive together. A lemma is a cube that no view is in.
/// It goes backward from the bad states, and guesses a short lemma for each cube that it meets, as BRAB does (Conchon, Goel, Krstić,
/// Mebsout and Zaïdi). A guess that leads back to a reachable state is withdrawn.
/// </summary>
internal sealed class LemmaSearch(CubeSpace view, Job job)
{
    const int MostGuesses = 3000;
    const int MostCubesOfSet = 4096;
    const int ComparisonsPerWork = 32;

    readonly BddManager bdd = view.Layout.Order.Bdd;
    readonly Dictionary<Group, Setting> settings = [];
    readonly List<Lemma> lemmas = [];
    readonly Queue<Obligation> obligations = new();
    readonly ulong[] masks = new ulong[view.Count];
    GlobalSteps steps = null!;
    Samples samples = null!;
    Guesser guesser = null!;
    int guesses;

    /// <summary>Stands in for the start and the transitions, in a model with stamps.</summary>
    public StampSteps? Stamps { get; init; }

    public Cube[] Lemmas => [.. lemmas.Select(lemma => lemma.Cube)];

    /// <summary>The samples show a bad state, so larger views cannot help.</summary>
    public bool IsHopeless { get; private set; }

    /// <summary>
    /// The guesses that no sample met, although a sample seemed to have a step into them. Some agent outside the view must refuse
    /// that step.
    /// </summary>
    public List<Cube> BlockedGuesses { get; } = [];

    /// <summary>Adds that no group may be in the condition of any of these parts. False if they take too many cubes.</summary>
    public bool Forbid(IEnumerable<Part> bad) =>
        bad.All(part => Oblige(part.Group, view.Layout.Order.Choices.Forget(part.Possibly), source: null));

    /// <summary>Looks for lemmas until it is done, or gives up.</summary>
    /// <param name="patience">How many guesses may turn out wrong.</param>
    public bool Run(GlobalSteps steps, Samples samples, int patience)
    {
        this.steps = steps;
        this.samples = samples;
        guesser = new Guesser(view, samples, Stamps?.FindInitial() ?? steps.Initial);
        while (obligations.TryDequeue(out var obligation))
        {
            if (obligation.Source is { IsWithdrawn: true } || TryDischarge(obligation) || TrySplit(obligation))
                continue;
            if (obligation.Source is not { } source || guesses > MostGuesses || --patience < 0)
            {
                IsHopeless = obligation.Source is null && IsSampled(obligation);
                return false;
            }

            Refute(source, ProjectionsOf(obligation));
            if (IsSampled(obligation) && !samples.Meet(source.Cube))
                BlockedGuesses.Add(source.Cube);
        }

        return true;
    }

    bool IsSampled(Obligation obligation) => !obligation.Setting.HasOutsiders && samples.Meet(obligation.Cube);

    /// <returns>False if the set takes too many cubes.</returns>
    bool Oblige(Group group, Diagram set, Lemma? source)
    {
        if (!settings.TryGetValue(group, out var setting))
        {
            var space = view.For(group.Layout);
            settings[group] = setting = new Setting(space, Embedding.All(view, group.Layout));
        }

        if (setting.Space.Split(set & group.NeighbourRule, MostCubesOfSet) is not { } cubes)
            return false;
        foreach (var cube in cubes)
        {
            var obligation = new Obligation(setting, cube, source);
            if (FindCover(obligation) is { } cover)
                Rely(obligation, cover);
            else
                obligations.Enqueue(obligation);
        }

        return true;
    }

    bool TryDischarge(Obligation obligation)
    {
        var cover = FindCover(obligation) ?? Guess(obligation);
        if (cover is null)
            return false;
        Rely(obligation, cover);
        if (!cover.IsChecked && !ObligePredecessors(cover))
            Refute(cover, []);
        return true;
    }

    bool TrySplit(Obligation obligation)
    {
        if (!obligation.Setting.HasOutsiders || obligation.IsCase || guesses > MostGuesses)
            return false;
        var scope = bdd.OpenScope();
        var cases = new CaseSplitter(obligation.Setting.Space, LooksUnreachable).Split(obligation.Cube);
        scope.KeepOnly();
        cases?.ForEach(cube => obligations.Enqueue(obligation with { Cube = cube, IsCase = true }));
        return cases is not null;

        bool LooksUnreachable(Cube cube) => ProjectionsOf(obligation with { Cube = cube }).Exists(guesser.IsPlausible);
    }

    static void Rely(Obligation obligation, Lemma cover)
    {
        // Most steps keep a lemma true just because it was true before.
        if (obligation.Source == cover)
            return;
        cover.Dependents.Add(obligation);
        obligation.Source?.Supports.Add(cover);
    }

    Lemma? FindCover(Obligation obligation)
    {
        foreach (var embedding in obligation.Setting.Embeddings)
        {
            job.Spend(1 + ((masks.Length + lemmas.Count) / ComparisonsPerWork));
            embedding.Project(obligation.Cube, obligation.Setting.Space, masks);
            foreach (var lemma in lemmas)
            {
                if (lemma.Cube.Includes(masks))
                    return lemma;
            }
        }

        return null;
    }

    List<Constraint[]> ProjectionsOf(Obligation obligation)
    {
        var projections = new List<Constraint[]>();
        foreach (var embedding in obligation.Setting.Embeddings.Where(embedding => embedding.KeepsOrder))
        {
            embedding.Project(obligation.Cube, obligation.Setting.Space, masks);
            projections.Add(guesser.ConstraintsIn(masks));
        }

        return projections;
    }

    Lemma? Guess(Obligation obligation)
    {
        var scope = bdd.OpenScope();
        var cube = ++guesses > MostGuesses ? null : guesser.Guess(ProjectionsOf(obligation));
        scope.KeepOnly();
        if (cube is null)
            return null;
        lemmas.Add(new Lemma(cube));
        return lemmas[^1];
    }

    bool ObligePredecessors(Lemma lemma)
    {
        lemma.IsChecked = true;
        var scope = bdd.OpenScope();
        bool fits = (Stamps?.Sources(lemma.Cube) ?? Sources(lemma.Cube)).All(sources => Oblige(sources.Group, sources.States, lemma));
        scope.KeepOnly();
        return fits;
    }

    /// <summary>Most steps lead into a lemma only from within it, or not at all, and are left out.</summary>
    IEnumerable<(Group Group, Diagram States)> Sources(Cube cube)
    {
        var set = view.ToDiagram(cube);
        int[] levels = [.. cube.Constraints.SelectMany(constraint => view.Variables[constraint.Slot].Levels)];
        return from transition in steps.Transitions
               where transition.MayChange(levels)
               let sources = transition.Sources(set)
               where sources.Intersects(!set)
               select (transition.Group ?? steps.Members, sources);
    }

    // The samples have missed the way into the lemma. Walks from where it begins may expose other wrong guesses too.
    void Refute(Lemma lemma, List<Constraint[]> predecessors)
    {
        guesser.Forbid(lemma.Cube);
        Withdraw(lemma);
        int known = samples.Rounds;
        samples.ExploreFrom(predecessors.ConvertAll(constraints => new Cube(constraints)));
        lemmas.FindAll(other => samples.Meet(other.Cube, firstRound: known)).ForEach(Withdraw);
    }

    void Withdraw(Lemma lemma)
    {
        if (lemma.IsWithdrawn)
            return;
        lemma.IsWithdrawn = true;
        lemmas.Remove(lemma);
        lemma.Dependents.ForEach(obligations.Enqueue);
        foreach (var support in lemma.Supports)
        {
            if (support.Dependents.TrueForAll(dependent => dependent.Source is { IsWithdrawn: true }))
                Withdraw(support);
        }
    }

    /// <summary>The cubes of one group, and the ways to pick a view from it.</summary>
    sealed record Setting(CubeSpace Space, List<Embedding> Embeddings)
    {
        public bool HasOutsiders => Space.Layout.OutsiderCount > 0;
    }

    /// <summary>States of a group that some lemma must rule out.</summary>
    /// <param name="Source">The lemma that a step from them breaks; null if they are bad themselves.</param>
    sealed record Obligation(Setting Setting, Cube Cube, Lemma? Source)
    {
        /// <summary>It comes from splitting another, and is not split again.</summary>
        public bool IsCase { get; init; }
    }

    sealed class Lemma(Cube cube)
    {
        public Cube Cube { get; } = cube;

        /// <summary>Its predecessors have become obligations.</summary>
        public bool IsChecked { get; set; }

        public bool IsWithdrawn { get; set; }

        /// <summary>The obligations that it meets, and which return if it is withdrawn.</summary>
        public List<Obligation> Dependents { get; } = [];

        /// <summary>The lemmas that meet its own obligations.</summary>
        public HashSet<Lemma> Supports { get; } = [];
    }
}
