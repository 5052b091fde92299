using PiisDsl.Running;
using PiisDsl.Systems;

namespace PiisDsl.Checking;

/// <summary>One spec, checked on one structure.</summary>
internal sealed class Examination
{
    /// <param name="withSyncFairness">False treats every sync action as optional.</param>
    public Examination(Structure structure, Specification spec, Job job, bool withSyncFairness)
    {
        Structure = structure;
        if (spec.Sentence is not { } sentence)
        {
            job.Enter("looking for deadlocks");
            Holds = Deadlocks.AreExcluded(structure);
            return;
        }

        job.Enter("checking the formula");
        var atoms = new Atoms(structure, sentence, job);
        Checker = new Checker(structure, sentence, atoms, () => spec.Fair ? FairnessUnit.All(structure, withSyncFairness) : []);
        Holds = Checker.HoldsInitially(sentence.Body);
    }

    public Structure Structure { get; }

    /// <summary>Null for deadlock freedom.</summary>
    public Checker? Checker { get; }

    public bool Holds { get; }
}
