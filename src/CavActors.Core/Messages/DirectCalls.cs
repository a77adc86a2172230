using System.Runtime.InteropServices;

namespace CavActors.Core.Messages;

/// <summary>Delivers requests by plain calls, where no actors own the participants.</summary>
internal sealed class DirectCalls(Func<Address, IParticipant> create)
{
    private readonly Dictionary<Address, IParticipant> participants = [];
    private readonly List<Reply> replies = [];

    /// <summary>The replies in the order of the requests, which are valid until the next call.</summary>
    public ReadOnlySpan<Reply> Answer(ReadOnlySpan<Envelope> round)
    {
        replies.Clear();
        foreach (var envelope in round)
        {
            if (!participants.TryGetValue(envelope.To, out var participant))
            {
                participant = create(envelope.To);
                participants[envelope.To] = participant;
            }

            replies.Add(participant.Handle(envelope.Request));
        }

        return CollectionsMarshal.AsSpan(replies);
    }
}
