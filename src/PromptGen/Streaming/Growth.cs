namespace PromptGen.Streaming;

/// <summary>One step in which shown values catch up with what has arrived.</summary>
/// <param name="time">How many characters have arrived.</param>
internal sealed class Growth(int time)
{
    public int Time => time;

    public bool HasShownMore { get; set; }

    /// <summary>Whether a value does not fit the schema. Nothing after it is shown.</summary>
    public bool HasMisfit { get; set; }
}
