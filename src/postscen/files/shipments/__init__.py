"""Lists with a row for each shipment or pair: their volumes, days and repeats.

Without a volume column, each row counts as one item. A weight comes before a number of pieces.
Identical rows with the same waybill number count once. Several files of flows are added if their
days or numbers follow on. Classes of mail add up, but years, months and weeks wait for an answer.

Of several columns of time, the date of posting is the day. Unless the user chooses, a scenario's
own flows are the average of its days on Import, and their sum on the command line. The average is
over the days that have rows.
"""
