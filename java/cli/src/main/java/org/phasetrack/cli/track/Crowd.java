package org.phasetrack.cli.track;

import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import org.phasetrack.core.Event;

/** Gathers the figures of each of several carriers, by its number, in bounded memory. */
final class Crowd {
  /** Beyond so many carriers, the briefest of those that have left their slots is forgotten. */
  private static final int MOST = 512;

  /** What is known of one carrier. */
  static final class Member {
    final long number;
    final int slot;
    final Tally error = Tally.ofSizes();
    final Timeline timeline = new Timeline();

    /** Its points, from first to last; null until it has one. */
    Stretch whole;

    long points;
    long segment;
    private boolean everLocked;

    private Member(long number, int slot) {
      this.number = number;
      this.slot = slot;
    }
  }

  private final Map<Long, Member> members = new TreeMap<>();

  /** The latest carrier of each slot; null until it has had one. */
  private final Member[] latest;

  private final boolean drawn;
  private long forgotten;
  private int occupied;
  private int mostOccupied;

  /** Takes whether the carriers' timelines are wanted for a plot. */
  Crowd(int slots, boolean drawn) {
    this.drawn = drawn;
    latest = new Member[slots];
  }

  /** Takes an event. A slip in an empty slot is a break in the recording, for its last carrier. */
  void event(Event event, int slot, long carrier) {
    Member member = carrier == 0 ? latest[slot] : member(slot, carrier);
    if (member != null) {
      member.segment += event == Event.SLIP && member.everLocked ? 1 : 0;
      member.everLocked |= event == Event.LOCK;
    }
  }

  /** Returns how many times a carrier's count of turns may have broken. */
  long segment(int slot, long carrier) {
    return member(slot, carrier).segment;
  }

  /** Takes the point of each slot in turn. An empty slot's carrier is 0. */
  void add(int slot, long carrier, TrackPoint point) {
    occupied = (slot == 0 ? 0 : occupied) + (carrier == 0 ? 0 : 1);
    mostOccupied = Math.max(mostOccupied, occupied);
    if (carrier == 0) {
      return;
    }
    Member member = member(slot, carrier);
    if (member.whole == null) {
      member.whole = new Stretch(carrier, point.time(), false);
    }
    member.whole.add(point);
    member.whole.end = point.time();
    member.points++;
    member.error.add(point.error());
    if (drawn) {
      member.timeline.add(point, member.segment);
    }
  }

  /** Returns the carriers that have a point, in the order of their numbers. */
  Collection<Member> members() {
    return members.values().stream().filter(member -> member.whole != null).toList();
  }

  /** Returns how many brief carriers have been left out. */
  long forgotten() {
    return forgotten;
  }

  /** Returns whether every slot was ever occupied at once. */
  boolean wasFull() {
    return mostOccupied == latest.length;
  }

  private Member member(int slot, long carrier) {
    if (latest[slot] == null || latest[slot].number != carrier) {
      latest[slot] = members.computeIfAbsent(carrier, number -> new Member(number, slot));
      if (members.size() > MOST) {
        forgetBriefest();
      }
    }
    return latest[slot];
  }

  private void forgetBriefest() {
    members.values().stream()
        .filter(member -> !member.equals(latest[member.slot]))
        .min(Comparator.comparingLong(member -> member.points))
        .ifPresent(briefest -> members.remove(briefest.number));
    forgotten++;
  }
}
