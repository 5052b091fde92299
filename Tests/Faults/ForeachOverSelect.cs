namespace PiisDsl.Tests.Faults.ForeachOverSelect;

/// <summary>The function of Select changes nothing, though the loop does.</summary>
[Template]
[Spec("Small", "forall i: AG i.Last < 2")]
public partial class Node
{
    public Node? Friend;
    [Between(0, 3)] public int Last;
    [Between(0, 1)] readonly int[] cells = new int[2];

    [Async]
    void Scan()
    {
        foreach (int cell in cells.Select(cell => cell + 1))
            Last = cell;
    }
}
