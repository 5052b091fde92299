namespace PiisDsl.Tests.Faults.ForEachCopiesSomebody;

/// <summary>Copies one reference over another. Both name unnamed agents, so no abstract state shows the change.</summary>
[Environment]
public partial class Cluster
{
    public Node? Leader;
    public bool Moved;

    [Async]
    bool FailOver(Others<Node> all)
    {
        if (Leader is null || all.Count() < 2)
            return false;

        var before = Leader.Primary;
        all.ForEach(node => node.Primary = node.Backup);
        Moved |= Leader.Primary != before;
        return true;
    }
}

[Template]
[Spec("NeverMoves", "AG !env.Moved", Expect = Outcome.Fails)]
public partial class Node
{
    public Node? Primary, Backup;

    [Async]
    bool Lead(Cluster cluster, Node primary, Node backup)
    {
        if (cluster.Leader is not null)
            return false;

        (cluster.Leader, Primary, Backup) = (this, primary, backup);
        return true;
    }
}
